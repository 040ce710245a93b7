package browser

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/telos/telos/tests/internal/suite"
)

// mostPauses is how many presses of Continue an example may need.
const mostPauses = 8

func TestGallery(t *testing.T) { tryExamples(t, newPage(t)) }

// tryExamples runs each example as it comes: it pauses with something to see, and soon ends with its output.
func tryExamples(t *testing.T, p tab) {
	for _, example := range suite.Programs(t) {
		name, ok := strings.CutPrefix(example.Path, "examples/")
		if !ok || strings.Contains(name, "/") || len(example.Flags) > 0 {
			continue
		}
		if isFolder := example.Path == example.Name; isFolder && p.text(`option[value="`+name+`"]`) == "" {
			continue // the gallery has only the folders that build.js lists
		}
		p.run(t, name, func(p tab) {
			p.choose("#example", name)
			p.seeOnly("#language", string(example.Language))
			if hint := p.text("#hint"); len(hint) < 20 || len(hint) > 300 {
				p.Errorf("it should open with a comment whose first paragraph says what to look for, but has %q", hint)
			}
			p.click("#run")
			p.see("#status", "breakpoint")
			p.count(".here", 1)
			p.see("#picture .box", " ")
			p.count("#notice:not([hidden])", 0)
			if pauses := p.finish(); pauses > mostPauses {
				p.Errorf("it pauses %d times", pauses)
			}
			want, err := os.ReadFile(filepath.Join(suite.Root(), example.Name+".out"))
			check(p, err)
			p.seeOnly("#output", strings.Join(strings.Fields(string(want)), " "))
		})
	}
	p.run(t, "shop", func(p tab) {
		p.choose("#example", "shop")
		p.click("#run")
		p.see(".context", "Chen Wei")
		p.finish()
		p.seeOnly("#output", "Brandt, Jonas: 1281.75 Chen Wei: 130.25 Åsa Lind: 157.5")
	})
	p.run(t, "approval", func(p tab) {
		p.choose("#example", "approval")
		p.click("#run")
		p.answerCall(`ask("manager", "train ticket", 120)`, "true")
		p.answerCall(`ask("manager", "new laptop", 1800)`, "yes")
		p.see("#status", "an answer is JSON")
		p.answerCall(`ask("manager", "new laptop", 1800)`, "true")
		p.answerCall(`ask("director", "new laptop", 1800)`, "false")
		p.seeOnly("#output", "train ticket: paid 120 new laptop: refused by the director")
	})
}

// finish presses Continue until the run has finished, and returns how often.
func (p tab) finish() (presses int) {
	p.Helper()
	for ; p.text("#status") != "Finished"; presses++ {
		before := p.text("#meter")
		p.click("#continue")
		p.until("a later pause, or the end", func() (bool, string) {
			now := p.text("#status, #meter")
			return strings.HasPrefix(now, "Finished") || strings.HasPrefix(now, "Paused") && !strings.HasSuffix(now, before), now
		})
	}
	return presses
}

func (p tab) answerCall(call, answer string) {
	p.Helper()
	p.seeOnly("#pending label", call)
	p.eval(nil, `document.querySelector("#pending input").value = %s`, answer)
	p.click("#pending .answer")
}
