package sweep_test

import (
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/sweep"
)

func TestAFrontierIsFilteredOnItsTradeoff(t *testing.T) {
	const lp = "Minimize\n obj: x\nSubject To\n a: x + 2 y >= 6\n b: 2 x + y >= 6\nEnd"
	// The corners are (0, 6), (2, 2) and (6, 0), and the first is worse than the second in both of these.
	const study = `measures: {u: x + y, v: y}
analysis: {kind: frontier, objectives: [{minimize: x}, {minimize: y}], points: exact, tradeoff: [{minimize: u}, {minimize: v}]}
`
	out := sweeptest.Run(t, writeStudy(t, lp, study), sweep.Options{Audit: 3})
	expectRows(t, out.Table("results"), row{"x": 0}, row{"x": 2}, row{"x": 6})
	expectRows(t, out.Table("frontier"), row{"u": 4, "v": 2, "x": 2}, row{"u": 6, "v": 0, "x": 6})
	expectCleanAudit(t, out)
	if *out.FrontiersComplete || out.Analysis.Frontier[0].Name != "u" {
		t.Errorf("the manifest has %+v and %+v", out.Analysis, out.Frontiers)
	}
}
