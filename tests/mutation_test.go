package tests

import (
	"errors"
	"flag"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/tests/internal/suite"
	"github.com/telos/telos/wasmhost"
)

var (
	mutants    = flag.Uint64("mutants", 600, "how many altered TELOS programs to try")
	mutantSeed = flag.Uint64("mutant-seed", 0, "the number of the first")
	telosToken = regexp.MustCompile(`\{[^}]*\}|'[^']*'|\w+|->|:=|\.\.|\s+|.`)
	telosAtom  = regexp.MustCompile(`^[\w']`)
	telosWord  = regexp.MustCompile(`(?i)^(begin|beginx|end|if|then|else|of|do|var|type|procedure|function|record|array|for|to|until|except|case)$`)
)

// TestMutatedPrograms swaps names, values and lines within the TELOS test programs.
// Unlike changes to bytes, these mostly parse, and so reach the checker, the code
// generator and the run. Any error will do but an internal one.
func TestMutatedPrograms(t *testing.T) {
	t.Parallel()
	var texts []string
	for _, path := range suite.Glob(t, "tests/testdata/telos/*.tel", "tests/testdata/database/*.tel", "tests/testdata/pascal/[fo]*.pas") {
		texts = append(texts, suite.Read(t, path))
	}
	engine, ran := suite.Engine(t, wasmhost.WithInterpreter()), 0
	for seed := *mutantSeed; seed < *mutantSeed+*mutants; seed++ {
		random := rand.New(rand.NewPCG(seed, 0))
		text, change := mutate(random, texts[random.IntN(len(texts))])
		program, err := lang.Compile(lang.Source{Name: "mutant.tel", Text: text})
		if _, refused := errors.AsType[lang.Errors](err); refused {
			continue
		}
		if err == nil {
			ran++
			if err = runMutant(t, engine, program); err == nil || !strings.Contains(err.Error(), "a bug in Telos") {
				continue
			}
		}
		t.Errorf("mutant %d, with %q: %v", seed, change, err)
	}
	if t.Logf("%d ran", ran); ran == 0 {
		t.Error("no mutant compiled")
	}
}

func runMutant(t *testing.T, engine *wasmhost.Engine, program *lang.Program) error {
	m, err := engine.Start(t.Context(), program, wasmhost.Config{Limits: wasmhost.Limits{Fuel: 30_000, Memory: 64 << 20}})
	if err != nil {
		return err
	}
	defer m.Close(t.Context())
	return m.Run(t.Context())
}

// mutate makes one change, and returns the new text and the line that changed.
func mutate(random *rand.Rand, text string) (mutant, line string) {
	lines := strings.Split(text, "\n")
	at := random.IntN(len(lines))
	if random.IntN(4) == 0 {
		line = lines[random.IntN(len(lines))]
		return strings.Join(slices.Insert(lines, at, line), "\n"), line
	}
	// An atom is a name or a value, with any arrow and field after it.
	atom := func(tokens []string) (from, to int) {
		for range 20 {
			if from = random.IntN(len(tokens)); telosAtom.MatchString(tokens[from]) && !telosWord.MatchString(tokens[from]) {
				break
			}
		}
		for to = from + 1; to < len(tokens) && random.IntN(2) == 0 && (tokens[to] == "->" || tokens[to] == "." && to+1 < len(tokens)); to++ {
			if tokens[to] == "." {
				to++
			}
		}
		return from, to
	}
	all, tokens := telosToken.FindAllString(text, -1), telosToken.FindAllString(lines[at]+" ", -1)
	from, to := atom(tokens)
	start, end := atom(all)
	lines[at] = strings.Join(slices.Replace(tokens, from, to, all[start:end]...), "")
	return strings.Join(lines, "\n"), lines[at]
}
