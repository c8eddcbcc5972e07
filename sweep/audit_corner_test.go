package sweep

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/models/builtin"
)

func TestAnAuditAllowsForNearTiesOnlyAtACornerAndOnlyInTheLeadersObjective(t *testing.T) {
	point := func(follower, leader float64) record.Point {
		return record.Point{Status: record.Optimal, Objective: leader, Extras: []float64{follower}}
	}
	for choice, allowsNearTie := range map[string]bool{"between": true, "values": false} {
		dir := t.TempDir()
		for name, text := range map[string]string{
			"m.lp":   "min\n cost: x + 5 y\nst\n d: x + y >= 1\nend\n",
			"s.yaml": "model: {kind: file, path: m.lp}\nanalysis: {kind: bilevel, follower: {minimize: cost + p * x}, leader: {maximize: p * x, choose: {p: {" + choice + ": [0, 9]}}}}",
		} {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		study, err := Load(t.Context(), filepath.Join(dir, "s.yaml"), Options{Kinds: builtin.Kinds()})
		if err != nil {
			t.Fatal(err)
		}
		agrees := func(follower, leader float64) bool {
			return study.disagreement(point(5, 4), point(follower, leader)) == ""
		}
		if agrees(5, 4.0002) != allowsNearTie || agrees(5, 4.04) || agrees(5.0002, 4) {
			t.Errorf("with %s: a near tie agrees %v, another answer %v, another optimum %v", choice, agrees(5, 4.0002), agrees(5, 4.04), agrees(5.0002, 4))
		}
	}
}
