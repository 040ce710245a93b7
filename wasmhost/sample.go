package wasmhost

import (
	"context"
	"errors"
	"slices"

	"github.com/telos/telos/ffi/boundary"
)

// A profile is taken by pausing the machine for a backtrace, and giving that all the
// fuel used since the last. At first it pauses at every safe point. Once that has taken
// about a second, the gaps grow with the run, so that a long one is slowed little.
// They depend on nothing but the run's fuel and frames, so a profile repeats.
const (
	exactEffort     = 300_000
	framesPerEffort = 16      // a sample's effort is one, and one more for each so many frames
	gapShare        = 30_000  // of the fuel so far, which a later gap is on average
	maxGap          = 200_000 // so that a cancelled context is soon seen
)

var errSample = errors.New("paused for the profile")

type profiler struct {
	profiled int64 // fuelUsed, as far as Config.Profile has been told
	sampled  int64 // the fuel that it has been told of
	effort   int64
	depth    int64 // of the latest sample
	latest   []Frame
}

// sampleGap returns the fuel to use before the next sample. It varies, so as not to keep step with a loop.
func (p *profiler) sampleGap() int64 {
	if p.effort < exactEffort {
		return 1
	}
	scattered := uint64(p.effort) * 0x9e3779b97f4a7c15 >> 32
	return 1 + int64(scattered%uint64(2*(min(p.sampled/gapShare, maxGap/2)+p.depth)+1))
}

func (m *Machine) sample(ctx context.Context) {
	saved := m.report
	m.report.frames = m.latest[:0]
	if _, err := m.enter(ctx, boundary.EnterTrace); err == nil {
		m.latest = m.report.frames
	}
	m.report, m.depth = saved, int64(len(m.latest))
	for _, f := range m.latest {
		m.depth += int64(f.Omitted)
	}
	m.effort += 1 + m.depth/framesPerEffort
	m.tellProfile()
}

// endProfile gives the fuel used since the last sample to that sample's frames, or to those of a failure.
func (m *Machine) endProfile() {
	if len(m.report.frames) > 0 {
		m.latest = slices.Clone(m.report.frames)
	}
	m.tellProfile()
}

func (m *Machine) tellProfile() {
	if fuel := m.fuelUsed - m.profiled; fuel > 0 {
		m.profiled, m.sampled = m.fuelUsed, m.sampled+fuel
		m.config.Profile(m.latest, fuel)
	}
}
