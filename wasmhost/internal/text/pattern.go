package text

import (
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"
)

// Limits on one pattern, and on the total size of those that are kept.
const (
	maxPatternBytes = 4096
	maxPatternSize  = 10_000
	maxGroups       = 100
	maxKeptSize     = 100_000
)

var errTooLarge = errors.New("the regular expression is too large")

// A pattern is a compiled regular expression, or the reason why there is none. It never changes.
type pattern struct {
	err   error
	first *regexp.Regexp
	// later is set if the pattern looks at what precedes a match, as ^ and \b do. Go
	// cannot start a search in mid-text, so it gives a pattern that first passes over
	// one character, and has the original as its group 1.
	later func() (*regexp.Regexp, error)
	steps int64 // the most that matching takes for each byte of text
	size  int64 // measures the time taken to compile it, and the memory that it holds
}

// kept holds compiled patterns for all machines. A machine is charged the same
// whether its pattern is here or not, so its fuel does not depend on the others.
var kept struct {
	sync.RWMutex
	patterns map[string]*pattern
	size     int64
}

func patternFor(source []byte) *pattern {
	kept.RLock()
	p := kept.patterns[string(source)]
	kept.RUnlock()
	if p == nil {
		p = compile(string(source))
		keep(string(source), p)
	}
	return p
}

func keep(source string, p *pattern) {
	kept.Lock()
	defer kept.Unlock()
	if kept.patterns == nil {
		kept.patterns = map[string]*pattern{}
	}
	if kept.patterns[source] != nil {
		return
	}
	for other, dropped := range kept.patterns { // in random order
		if kept.size+p.size <= maxKeptSize {
			break
		}
		delete(kept.patterns, other)
		kept.size -= dropped.size
	}
	kept.patterns[source] = p
	kept.size += p.size
}

func compile(source string) *pattern {
	p := &pattern{size: 4 + int64(len(source))/2 + parsingCost(source)}
	if p.size > maxPatternSize {
		return &pattern{err: errTooLarge, size: maxPatternBytes}
	}
	tree, err := syntax.Parse(source, syntax.Perl)
	if problem, ok := errors.AsType[*syntax.Error](err); ok {
		p.err = fmt.Errorf("bad regular expression: %s: %s", problem.Code, problem.Expr)
		return p
	}
	n := instructions(tree)
	if p.size+n > maxPatternSize || tree.MaxCap() > maxGroups {
		p.err = errTooLarge
		return p
	}
	p.size += n
	p.steps = n * int64(1+tree.MaxCap()/16)
	p.first, p.err = regexp.Compile(source)
	if looksBehind(tree) {
		p.later = sync.OnceValues(func() (*regexp.Regexp, error) { return regexp.Compile(afterOneCharacter(source)) })
	}
	return p
}

func afterOneCharacter(source string) string {
	if _, err := syntax.Parse("("+source+")", syntax.Perl); err != nil {
		source += `\E` // it ends within \Q, which would quote the parenthesis
	}
	return "(?s:.)(" + source + ")"
}

// parsingCost estimates, from the text alone, the two things that Go parses slowly:
// Unicode's named classes, and wide ranges whose case is ignored, which it folds
// one character at a time.
func parsingCost(source string) int64 {
	const namedClass, foldedPerUnit, lastWithCase = 100, 64, 0x1E943
	cost := namedClass * int64(strings.Count(source, `\p`)+strings.Count(source, `\P`))
	if !mayIgnoreCase(source) {
		return cost
	}
	for _, after := range strings.Split(source, "-")[1:] {
		high, _ := utf8.DecodeRuneInString(after)
		if digits, ok := strings.CutPrefix(after, `\x{`); ok {
			digits, _, _ = strings.Cut(digits, "}")
			code, _ := strconv.ParseInt(digits, 16, 32)
			high = rune(max(code, 0))
		}
		if after != "" {
			cost += int64(min(high, lastWithCase)) / foldedPerUnit
		}
	}
	return cost
}

func mayIgnoreCase(source string) bool {
	for _, after := range strings.Split(source, "(?")[1:] {
		if strings.HasPrefix(strings.TrimLeft(after, "msU"), "i") {
			return true
		}
	}
	return false
}

// instructions estimates the length of the program for tree, without making it.
func instructions(tree *syntax.Regexp) int64 {
	n := int64(1)
	if tree.Op == syntax.OpLiteral {
		n = int64(len(tree.Rune))
	}
	for _, part := range tree.Sub {
		n += instructions(part)
	}
	if tree.Op == syntax.OpRepeat {
		n *= int64(max(tree.Min, tree.Max, 1))
	}
	return n
}

func looksBehind(tree *syntax.Regexp) bool {
	switch tree.Op {
	case syntax.OpBeginLine, syntax.OpBeginText, syntax.OpWordBoundary, syntax.OpNoWordBoundary:
		return true
	default:
		return slices.ContainsFunc(tree.Sub, looksBehind)
	}
}
