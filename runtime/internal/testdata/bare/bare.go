// Package bare is the least core that can run a program, for the back end's tests.
package bare

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
)

const opResult = 800

// Send gives the host a result.
func Send(n int64) { guest.Host(opResult, n, 0, 0, 0, 0) }

func init() { driver.Main = main }

func main(int32) { guest.Func[func()](driver.Program())() }
