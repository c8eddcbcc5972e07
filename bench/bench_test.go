package main

import (
	"context"
	"math"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ecosweep/ecosweep/internal/testkit/studygen"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/models"
)

func TestSpreadCoversTheRowsEvenly(t *testing.T) {
	if got := spread(100, 2, 3); !slices.Equal(got, []int{24, 25, 26, 74, 75, 76}) {
		t.Errorf("got %v", got)
	}
	if got := spread(3, 6, 1); !slices.Equal(got, []int{0, 1, 2}) {
		t.Errorf("more stretches than rows: got %v", got)
	}
}

func TestABaselineRefusesAnotherAnswer(t *testing.T) {
	runtime.LockOSThread()
	p := &models.Problem{Objective: "both"}
	x, y := models.Term{Var: p.AddInteger("x", 0, 2), Coef: 1}, models.Term{Var: p.AddInteger("y", 0, 2), Coef: 1}
	p.AddMeasure("both", "", "", models.Expr{Terms: []models.Term{x, y}})
	p.AddMeasure("first", "", "", models.Expr{Terms: []models.Term{x}})
	p.AddRow("enough", 2.5, measureOf(p, "both"), math.Inf(1))

	if _, err := cold(t.Context(), point{problem: p, want: 3, tieBreak: "first", wantTie: 1}); err != nil {
		t.Error(err)
	}
	for _, wrong := range []point{{problem: p, want: 2.5}, {problem: p, want: 3, tieBreak: "first", wantTie: 2}} {
		if _, err := cold(t.Context(), wrong); err == nil || !strings.Contains(err.Error(), "where ecosweep has 2") {
			t.Errorf("got %v", err)
		}
	}
}

func TestTheColdStartOfALoopCountsOnce(t *testing.T) {
	takes := func(_ context.Context, p point) (time.Duration, error) { return time.Duration(p.want), nil }
	if got, err := extrapolate(t.Context(), takes, []point{{want: 500}, {want: 2}, {want: 4}}, 101); err != nil || got != 800 {
		t.Errorf("got %d, %v", got, err)
	}
}

func TestTheRatioIsAgainstTheBestLoop(t *testing.T) {
	var r report
	r.addComparison(comparison{title: "t", target: 8}, "1 × 1", time.Second, []loopTime{{90 * time.Second, 3}, {5 * time.Second, 9}})
	if got := r.String(); !strings.Contains(got, "**5.0×** | 8×: MISSED") {
		t.Errorf("got %s", got)
	}
}

func TestCPUTimeIncludesChildrenAndNoWaiting(t *testing.T) {
	const count = `i=0; while [ $i -lt 50000 ]; do i=$((i+1)); done`
	busy, err := measure(exec.Command("sh", "-c", "sh -c '"+count+"'; true"))
	if err != nil {
		t.Fatal(err)
	}
	idle, err := measure(exec.Command("sleep", "0.2"))
	if err != nil || busy.cpu < 3*idle.cpu {
		t.Errorf("a busy child takes %v and a sleep %v: %v", busy.cpu, idle.cpu, err)
	}
}

func TestGeneratedStudiesAgreeWithTheLoops(t *testing.T) {
	runtime.LockOSThread()
	b := &bench{binary: testenv.Binary(t), scratch: t.TempDir(), repeats: 1}
	capacity := generated(func() studygen.Study { return studygen.Capacity(0.05, 1) }, 12)
	for _, c := range []comparison{scenarios("scenarios", capacity, 0), levels("levels", capacity, "co2")} {
		if err := c.run(t.Context(), b); err != nil {
			t.Errorf("%s: %v", c.title, err)
		}
	}
	if len(b.report.comparisons) != 2 {
		t.Errorf("got %s", &b.report)
	}
}
