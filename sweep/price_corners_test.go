package sweep_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/sweep"
)

// dispatch is a capacity model whose cost is so large beside the gap between two answers that a corner's price is rounded.
func dispatch(periods int, scale float64, integer bool) string {
	random := rand.New(rand.NewPCG(1, 2))
	var cost, rows strings.Builder
	for t := range periods {
		fmt.Fprintf(&cost, " + 13.1234567 coal_%d + 26.7654321 gas_%[1]d", t)
		fmt.Fprintf(&rows, " c%d: coal_%[1]d - coal <= 0\n g%[1]d: gas_%[1]d - gas <= 0\n d%[1]d: coal_%[1]d + gas_%[1]d >= %v\n", t, scale*(50+50*random.Float64()))
	}
	general := ""
	if integer {
		general = " built: open >= 1\ngeneral\n open\n"
	}
	return fmt.Sprintf("min\n cost: %v coal + %v gas %s\nst\n%s%send\n", 17.31*float64(periods), 8.77*float64(periods), &cost, &rows, general)
}

// The follower's cost rises with the toll at the rate of the tolled flow. So at a corner an optimist
// gets the slope on its left, and a pessimist that on its right.
func TestAnswersTieAtCornersWhosePricesAreRounded(t *testing.T) {
	for _, c := range []struct {
		scale   float64
		integer bool
		ties    string
		options sweep.Options
	}{{1, false, "optimistic", fast}, {1e4, false, "optimistic", plain}, {1e4, false, "pessimistic", fast}, {1e4, true, "optimistic", fast}} {
		path := sweeptest.Write(t, map[string]string{"model.lp": dispatch(150, c.scale, c.integer), "study.yaml": `model: {kind: file, path: model.lp}
measures: {flow: sum(coal_*)}
analysis: {kind: bilevel, follower: {minimize: cost + toll * flow}, leader: {maximize: toll * flow, choose: {toll: {between: [0, 1]}}}, ties: ` + c.ties + "}"})
		rows := slices.DeleteFunc(sweeptest.Run(t, path, c.options).Table("results"), func(r row) bool { return strings.Contains(fmt.Sprint(r["message"]), "limit") })
		checked := 0
		for i := 1; i < len(rows); i++ {
			rise := func(column string) float64 { return rows[i][column].(float64) - rows[i-1][column].(float64) }
			at := rows[i]
			if c.ties == "pessimistic" {
				at = rows[i-1]
			}
			if rise("toll") < 1e-6 {
				continue
			}
			checked++
			slope, tie := rise("follower_objective")/rise("toll"), 2e-9*at["follower_objective"].(float64)
			if math.Abs(at["flow"].(float64)-slope)*rise("toll") > tie {
				t.Errorf("%+v: the flow at a toll of %v is %v, want %v", c, at["toll"], at["flow"], slope)
			}
		}
		if checked < 5 {
			t.Errorf("%+v: only %d corners", c, checked)
		}
	}
}

func TestAPriceWhoseFilesBendIsRefused(t *testing.T) {
	lp := func(cost int) string { return fmt.Sprintf("min\n cost: %d x + 50 y\nst\n d: x + y >= 1\nend\n", cost) }
	study := func(between string) string {
		return sweeptest.Write(t, map[string]string{"30.lp": lp(30), "32.lp": lp(55), "34.lp": lp(34), "60.lp": lp(60), "study.yaml": `model: {kind: file, path: 30.lp}
analysis: {kind: bilevel, leader: {maximize: p * x, choose: {p: {files: {30: 30.lp, 32: 32.lp, 34: 34.lp, 60: 60.lp}, between: ` + between + "}}}}"})
	}
	expectRefusal(t, study("[30, 60]"), "study.yaml:2", "bend at 32")
	expectRows(t, sweeptest.Run(t, study("[34, 60]"), fast).Table("best"), row{"p": 50, "objective": 50})
}
