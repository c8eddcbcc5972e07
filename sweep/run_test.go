package sweep_test

import (
	"errors"
	"fmt"
	"os"
	"reflect"
	"strings"
	"sync"
	"testing"

	protobuf "google.golang.org/protobuf/proto"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/proto"
	"github.com/ecosweep/ecosweep/sweep"
)

// everyShape visits each analysis on an LP and a MILP, as a few scenarios spread over tasks and as many taken whole.
func everyShape(t *testing.T, visit func(t *testing.T, path string)) {
	p := newToy(5)
	two, three := p.objectives(2, 1), p.objectives(3, 1)
	analyses := map[string]string{
		"solve":   "analysis: {kind: solve, maximize: r0}",
		"grid":    two.measures() + two.frontier("12") + "keep: [variables, duals]",
		"exact":   two.measures() + two.frontier("exact"),
		"zones":   three.measures() + three.frontier("exact"),
		"weights": weightsOn(three, "400"),
		"near":    two.measures() + "analysis: {kind: alternatives, minimize: 30 - x0 - x1, slack: [0.05, 0.2], terms: [f0, f1], directions: 20}",
		"corners": two.measures() + "analysis: {kind: alternatives, minimize: 30 - x0 - x1, slack: 0.1, terms: [f0, f1, x2], directions: exact}",
		"price":   `analysis: {kind: bilevel, leader: {maximize: t * x0 + u * x1, choose: {t: {between: [0, 9]}, u: {between: [0, 2]}}}, follower: {minimize: t * x0 + u * x1 - 4 x0 - x1}, ties: pessimistic}`,
		"bilevel": `analysis: {kind: bilevel, leader: {maximize: t * x0, choose: {t: {range: {from: 0, to: 9, step: 1}}}}, follower: {minimize: t * x0 - 4 x0 - x1}}`,
	}
	designs := map[string]string{
		"few":  `scenarios: {design: grid, vary: {"rhs[r0]": {values: [3, -99, 8]}}}`,
		"many": `scenarios: {design: random, samples: 9, vary: {"rhs[r0]": {uniform: [0, 9]}}}`,
	}
	for name, analysis := range analyses {
		for design, scenarios := range designs {
			for _, integers := range []int{0, p.variables} {
				if (name != "zones" || integers > 0) && (name != "corners" || integers == 0) {
					t.Run(fmt.Sprint(name, "/", design, "/", integers), func(t *testing.T) {
						visit(t, writeStudy(t, p.lp(integers, "", ""), scenarios+"\n"+analysis))
					})
				}
			}
		}
	}
}

func TestOutputIsTheSameOnAnyNumberOfSlots(t *testing.T) {
	everyShape(t, func(t *testing.T, path string) {
		study := sweeptest.Load(t, path, sweep.Options{Audit: 2})
		one, five := sweeptest.RunOn(t, study, sweeptest.NewPool(t, study, 1)), sweeptest.RunOn(t, study, sweeptest.NewPool(t, study, 5))
		expectCleanAudit(t, one)
		if !reflect.DeepEqual(one.Findings, five.Findings) || one.Counts["optimal"] == 0 {
			t.Errorf("one slot:   %+v\nfive slots: %+v", one.Findings, five.Findings)
		}
	})
}

func TestATaskThatIsGivenUpBecomesErrorRows(t *testing.T) {
	everyShape(t, func(t *testing.T, path string) {
		study := sweeptest.Load(t, path, fast)
		pool := sweeptest.NewPool(t, study, 1)
		pool.Intercept = func([]byte, func() ([]byte, error)) ([]byte, error) { return nil, &sweep.TaskError{Message: "lost"} }
		out := sweeptest.RunOn(t, study, pool)
		if want := out.Scenarios * max(1, study.Describe().Points); out.Counts["error"] != want || len(where(out.Table("results"), "message", "lost")) != int(want) {
			t.Errorf("counts are %v, want %d errors", out.Counts, want)
		}
	})
}

func decodeWork(t *testing.T, data []byte) *proto.Work {
	work := &proto.Work{}
	if err := protobuf.Unmarshal(data, work); err != nil {
		t.Error(err)
	}
	return work
}

func TestALostStepMakesAnExactFrontierIncomplete(t *testing.T) {
	for _, c := range []struct{ kind, objectives string }{{"", leastXY}, {integral, leastXY}, {integral, leastXY + ", {minimize: z}"}} {
		study := sweeptest.Load(t, writeStudy(t, kinked+c.kind+"End", frontierOn(c.objectives, "points: exact")), fast)
		pool := sweeptest.NewPool(t, study, 1)
		pool.Intercept = func(data []byte, solve func() ([]byte, error)) ([]byte, error) {
			if work := decodeWork(t, data); work.GetZone() != nil || work.GetSegment() != nil {
				return nil, &sweep.TaskError{Message: "lost"}
			}
			return solve()
		}
		out := sweeptest.RunOn(t, study, pool)
		expectText(t, out.Frontiers[0].Reason, "lost")
		if *out.FrontiersComplete || out.Counts["error"] == 0 || out.Counts["optimal"] != 2 {
			t.Errorf("%v: counts are %v", c, out.Counts)
		}
	}
}

func TestTheAuditFindsAWrongAnswer(t *testing.T) {
	study := sweeptest.Load(t, writeStudy(t, workshop+"End", ""), sweep.Options{Audit: 5})
	wrong := sweeptest.Load(t, writeStudy(t, workshop+"End", "fix: {chairs: 0}"), fast)
	slot := sweep.NewSlot()
	defer slot.Close()
	pool := sweeptest.NewPool(t, study, 1)
	pool.Intercept = func(work []byte, solve func() ([]byte, error)) ([]byte, error) {
		if decodeWork(t, work).GetAudit() != nil {
			return solve()
		}
		return slot.Solve(t.Context(), wrong, work)
	}
	audit := sweeptest.RunOn(t, study, pool).Audit
	if audit.Checked != 1 || len(audit.Disagreements) != 1 {
		t.Fatalf("got %+v", audit)
	}
	expectText(t, audit.Disagreements[0].Message, "25 in the run", "27 in the audit")
}

func TestAnExecutorsErrorEndsTheRunAndLeavesNoFiles(t *testing.T) {
	broken := errors.New("no broker")
	everyShape(t, func(t *testing.T, path string) {
		study, dir := sweeptest.Load(t, path, fast), t.TempDir()
		pool := sweeptest.NewPool(t, study, 1)
		defer pool.Close()
		pool.Intercept = func([]byte, func() ([]byte, error)) ([]byte, error) { return nil, broken }
		_, err := study.Run(t.Context(), pool, dir, nil)
		if left, _ := os.ReadDir(dir); !errors.Is(err, broken) || len(left) > 0 {
			t.Errorf("got %v, and the files %v", err, left)
		}
	})
}

func TestALargerSampleReusesAllTasksButTheLast(t *testing.T) {
	for _, text := range []string{
		`scenarios: {design: random, samples: SIZE, vary: {"rhs[need]": {uniform: [0, 9]}}}`,
		`scenarios: {design: sobol, samples: SIZE, vary: {"rhs[need]": {uniform: [0, 9]}}}`,
		"analysis: {kind: weights, draws: SIZE0, terms: [x, y]}\nkeep: [duals]",
		"analysis: {kind: weights, draws: SIZE00, terms: [x, y]}",
	} {
		var remembered sync.Map
		run := func(size string, remember bool) (sweeptest.Outcome, *sweep.Study, *sync.Map) {
			study, used := sweeptest.Load(t, writeStudy(t, cover, strings.Replace(text, "SIZE", size, 1)), fast), &sync.Map{}
			pool := sweeptest.NewPool(t, study, 2)
			pool.Intercept = func(work []byte, solve func() ([]byte, error)) ([]byte, error) {
				used.Store(string(work), true)
				if batch, ok := remembered.Load(string(work)); ok && remember {
					return batch.([]byte), nil
				}
				batch, err := solve()
				remembered.Store(string(work), batch)
				return batch, err
			}
			return sweeptest.RunOn(t, study, pool), study, used
		}
		_, small, first := run("1024", true)
		resumed, large, second := run("2048", true)
		fresh, _, _ := run("2048", false)
		tasks, wasted := 0, 0
		for work := range first.Range {
			if _, reused := second.Load(work); !reused {
				wasted++
			}
			tasks++
		}
		if tasks < 4 || wasted > 1 || !reflect.DeepEqual(resumed.Tables, fresh.Tables) || large.Identity().Changes(small.Identity()) != nil {
			t.Errorf("%s: %d of %d tasks were wasted", text, wasted, tasks)
		}
	}
}

func TestChangesThatForbidAResume(t *testing.T) {
	const before = `scenarios: {design: lhs, samples: 10, seed: 1, vary: {"rhs[wood]": {uniform: [1, 2]}, "rhs[hours]": {uniform: [1, 2]}}}`
	identity := func(lp, study string, options sweep.Options) sweep.Identity {
		return sweeptest.Load(t, writeStudy(t, lp+"End", study), options).Identity()
	}
	original := identity(workshop, before, fast)
	if again := identity(workshop, "# a comment\n"+before, fast); !again.Equal(original) || again.Changes(original) != nil {
		t.Errorf("a comment changes %v", again.Changes(original))
	}
	for part, changed := range map[string]sweep.Identity{
		"seed was 1 and is now 2": identity(workshop, strings.Replace(before, "seed: 1", "seed: 2", 1), fast),
		"Latin hypercube":         identity(workshop, strings.Replace(before, "10", "20", 1), fast),
		"(rhs[hours], rhs[wood])": identity(workshop, strings.NewReplacer("wood", "hours", "hours", "wood").Replace(before), fast),
		"model.lp has changed":    identity(workshop+" tables <= 1\n", before, fast),
		"--plain":                 identity(workshop, before, plain),
		"cost[chairs] was absent": identity(workshop, before, sweep.Options{Set: []string{"cost[chairs]=1"}}),
	} {
		expectText(t, changed.Changes(original), part)
		if changed.Equal(original) {
			t.Errorf("equal in spite of: %s", part)
		}
	}
}
