package fields

import "fmt"

// MaxDepth is how deeply a value that crosses to or from Go may be nested.
const MaxDepth = 100_000

// Within adds a step to the path of a fault, if it is one of the outer ones.
func Within(err error, step string, depth int) error {
	if depth > 16 {
		return err
	}
	return fmt.Errorf("%s: %w", step, err)
}
