package discover

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/tolerance"
)

// test decides whether a limit is more than chance. A limit is the best of all that were tried, so
// its contrast must exceed what the best of that many reaches by luck.
type test struct {
	parameters int
	// level is the accepted chance that a box has a limit on a parameter that plays no part.
	level float64
	// exact says that the design is a full grid. Such a parameter then has no contrast at all.
	exact bool
}

func (t test) passes(p *parameter, kept, excluded count) bool {
	found := contrast(kept, excluded)
	if t.exact {
		return found > tolerance.ZeroContrast
	}
	// A range has two ends, and texts have subsets. Schwarz's penalty pays for the places of a cut.
	choices := math.Ln2
	if p.Type == frame.Text {
		choices *= float64(p.levels() - 1)
	}
	penalty := math.Log(max(1, float64(kept.rows+excluded.rows)/p.repeats)) / 2
	return found/p.repeats > penalty+choices+math.Log(float64(t.parameters)/t.level)
}

// quasiP is Bryant and Lempert's quasi-p-value: the chance of so many cases in the box, if its rows
// had only the density of the box without the limit.
func quasiP(inside, without count, repeats float64) float64 {
	if inside.cases == 0 || without.cases == without.rows {
		return 1
	}
	cases, others := float64(inside.cases)/repeats, float64(inside.rows-inside.cases)/repeats
	return mathext.RegIncBeta(cases, others+1, without.density())
}
