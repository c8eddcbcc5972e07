package report_test

import (
	"strings"
	"testing"
)

// Without the plant, x + y = 10 from (0, 10) to (10, 0). With it, there is only (4, 3), which cuts (4, 6) to (7, 3) out.
func TestSegmentsAreDrawnApartWithOpenEnds(t *testing.T) {
	o := runFiles(t, map[string]string{
		"model.lp": "Minimize\n own: x\nSubject To\n both: x + y + 3 plant >= 10\n a: x - 4 plant >= 0\n b: y - 3 plant >= 0\nBinary\n plant\nEnd\n",
		"study.yaml": "model: {kind: file, path: model.lp}\n" +
			"analysis: {kind: frontier, objectives: [{minimize: x}, {minimize: y}], points: exact}\n",
	})
	o.expectOnPage(t, "It has 5 points that end its segments or stand alone, and is proven complete", "A ring is an open end", "joined_to_next")
	o.expectSound(t)
	if line := attribute(o.find("path", "line")[0], "d"); strings.Count(line, "M") != 3 || strings.Count(line, "L") != 2 {
		t.Errorf("want two segments and a point between them, got %s", line)
	}
	if rings := o.find("g", "hollow"); len(rings) != 1 {
		t.Errorf("got %d series of rings", len(rings))
	}
}

func TestASurfaceIsOutlinedInEachPairOfObjectives(t *testing.T) {
	o := runFiles(t, map[string]string{
		"model.lp": "Minimize\n own: x\nSubject To\n a: x + y >= 2\n b: y + z >= 2\n c: x + z >= 2\nEnd\n",
		"study.yaml": "model: {kind: file, path: model.lp}\n" +
			"analysis: {kind: frontier, objectives: [{minimize: x}, {minimize: y}, {minimize: z}], points: exact}\n",
	})
	o.expectOnPage(t, "It has 4 points, and is proven complete: these are all the corners", "corners of a surface")
	o.expectSound(t)
}
