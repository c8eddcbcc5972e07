package report_test

import (
	"os"
	"strings"
	"testing"
)

func TestAlternativesShowTheirRanges(t *testing.T) {
	o := runPath(t, example("alternatives/study.yaml"))
	o.expectSound(t)
	o.expectInSummary(t, "Within 5% of it, wind can be from 0 to 188.188;")
	o.expectOnPage(t, "How far each term can move", "The plans in two terms", "within 1%")
	if got := len(o.figures(t)); got != 5 {
		t.Errorf("%d figures, want one for each of four terms and one of the plans", got)
	}
}

func TestAnExactPriceSaysWhatIsProven(t *testing.T) {
	o := runPath(t, example("tolls/exact.yaml"))
	o.expectSound(t)
	o.expectInSummary(t, "is 480", "No price in the intervals is better.")
	o.expectOnPage(t, "Where the corners lie")
	study, err := os.ReadFile(example("tolls/exact.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	pessimist := strings.NewReplacer("ties: optimistic", "ties: pessimistic", "model.lp", example("tolls/model.lp")).Replace(string(study))
	runFiles(t, map[string]string{"study.yaml": pessimist}).expectInSummary(t, "approaches 480, near", "That is a limit")
}
