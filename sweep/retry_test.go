package sweep_test

import (
	"context"
	"maps"
	"math"
	"reflect"
	"slices"
	"sync"
	"testing"

	protobuf "google.golang.org/protobuf/proto"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/proto"
	"github.com/ecosweep/ecosweep/sweep"
)

const packingModel = `Maximize
 worth: 5 a + 4 b + 3 c + 7 d
Subject To
 room: 2 a + 3 b + c + 4 d <= 9
Bounds
 a <= 3
 b <= 3
 c <= 3
 d <= 3
General
 a b c d
End
`

const frontierOfPacking = "analysis: {kind: frontier, objectives: [{maximize: worth}, {maximize: b}], points: 4}\n"

var retriedStudies = map[string]string{
	"whole scenarios": "scenarios: {vary: {'rhs[room]': {range: {from: 1, to: 30, points: 40}}}}\nkeep: [variables, duals]\n",
	"whole frontiers": "scenarios: {design: random, samples: 9, vary: {'rhs[room]': {uniform: [9, 20]}}}\n" + frontierOfPacking,
	"steps":           "scenarios: {vary: {'rhs[room]': {values: [9, 12, 15]}}}\n" + frontierOfPacking,
}

func loadPacking(t *testing.T, rest string) *sweep.Study {
	files := map[string]string{"study.yaml": "model: {kind: file, path: m.lp}\n" + rest, "m.lp": packingModel}
	return sweeptest.Load(t, sweeptest.Write(t, files), sweep.Options{})
}

// memory is a checkpoint.
type memory map[string][]byte

func (m memory) Recall(work []byte) []byte { return m[string(work)] }

func (memory) RecallInterim([]byte) []byte { return nil }

// resume runs a study on the checkpoint, and returns the work that it solved. Spoil may change each new batch.
func (m memory) resume(t *testing.T, study *sweep.Study, spoil func(*proto.Work, *proto.Batch)) (sweeptest.Outcome, []*proto.Work) {
	pool, earlier := sweeptest.NewPool(t, study, 2), maps.Clone(m)
	defer pool.Close()
	var mu sync.Mutex
	var solved []*proto.Work
	pool.Intercept = func(data []byte, solve func() ([]byte, error)) ([]byte, error) {
		if batch := earlier.Recall(data); batch != nil {
			return batch, nil
		}
		answer, err := solve()
		work, batch := &proto.Work{}, &proto.Batch{}
		_, _ = protobuf.Unmarshal(data, work), protobuf.Unmarshal(answer, batch)
		if spoil != nil {
			spoil(work, batch)
		}
		mu.Lock()
		defer mu.Unlock()
		solved = append(solved, work)
		m[string(data)], _ = protobuf.Marshal(batch)
		return m[string(data)], err
	}
	executor := struct {
		sweep.Executor
		sweep.Recaller
	}{pool, earlier}
	outcome := sweeptest.RunWith(t, study, executor)
	return outcome, solved
}

// lose makes the last point of some scenarios end in a status.
func lose(status record.Status, message string, lost func(scenario int64) bool) func(*proto.Work, *proto.Batch) {
	return func(work *proto.Work, batch *proto.Batch) {
		if work.GetPoints() != nil && lost(work.GetScenario()) {
			points, _ := record.DecodePoints(batch.GetTables())
			points[len(points)-1] = record.Unsolved(status, message)
			batch.Tables, _ = record.EncodePoints(points)
		}
		for _, table := range batch.GetTables() {
			if table.GetName() != "results" {
				continue
			}
			f, _ := frame.Decode(table.GetStream())
			scenarios := f.Column("scenario").Ints
			for row, scenario := range scenarios {
				if lost(scenario) && (row+1 == len(scenarios) || scenarios[row+1] != scenario) {
					f.Column("status").Texts[row], f.Column("message").Texts[row] = status.String(), message
					f.Column("objective").Floats[row] = math.NaN()
				}
			}
			table.Stream, _ = f.Encode()
		}
	}
}

func TestResumingSolvesAgainOnlyWhatMayImprove(t *testing.T) {
	second, all := func(scenario int64) bool { return scenario == 1 }, func(int64) bool { return true }
	const crash = "the solver process died (signal: killed), in the last of 3 attempts"
	for name, rest := range retriedStudies {
		t.Run(name, func(t *testing.T) {
			study := loadPacking(t, rest)
			clean, _ := memory{}.resume(t, study, nil)
			for status, message := range map[record.Status]string{record.TimeLimit: "out of time", record.Failed: crash} {
				m := memory{}
				first, _ := m.resume(t, study, lose(status, message, second))
				// Retries that go worse than the first attempt change nothing.
				worse, _ := m.resume(t, study, lose(record.Failed, crash, all))
				if first.Counts[status.String()] == 0 || !maps.Equal(first.Counts, worse.Counts) {
					t.Errorf("%s: first %v, and after worse retries %v", status, first.Counts, worse.Counts)
				}
				mended, solved := m.resume(t, study, nil)
				if !reflect.DeepEqual(mended.Tables, clean.Tables) || !reflect.DeepEqual(mended.Frontiers, clean.Frontiers) {
					t.Errorf("%s: the tables are %v, want %v", status, mended.Tables, clean.Tables)
				}
				alone := func(w *proto.Work) bool { return w.GetScenario() == 1 && w.GetWholeScenarios() <= 1 }
				if status == record.TimeLimit && len(slices.DeleteFunc(solved, alone)) > 0 {
					t.Errorf("proven scenarios were solved again: %v", solved)
				}
				if again, solved := m.resume(t, study, nil); len(solved) > 0 || !reflect.DeepEqual(again.Tables, clean.Tables) {
					t.Errorf("%s: one more resume solved %v", status, solved)
				}
			}
			m := memory{}
			m.resume(t, study, lose(record.Failed, "the inputs make no model", second))
			if _, solved := m.resume(t, study, nil); len(solved) > 0 {
				t.Errorf("an error that would only come again was retried: %v", solved)
			}
		})
	}
}

func TestAReplayHasTheSolvedRowsAndNoOthers(t *testing.T) {
	read := func(dir string) (rows [][3]any) {
		f, err := frame.ReadFile(dir + "/results.arrow")
		if err != nil {
			t.Fatal(err)
		}
		for i, scenario := range f.Column("scenario").Ints {
			rows = append(rows, [3]any{scenario, f.Column("point").Ints[i], f.Column("objective").Floats[i]})
		}
		return rows
	}
	for name, rest := range retriedStudies {
		study, m := loadPacking(t, rest), memory{}
		whole, _ := m.resume(t, study, nil)
		all := read(whole.Dir)
		for _, work := range append(slices.Collect(maps.Keys(m)), "everything") {
			store, dir := maps.Clone(m), t.TempDir()
			maps.DeleteFunc(store, func(key string, _ []byte) bool { return key == work || work == "everything" })
			f, partial, err := study.Replay(context.Background(), store, dir)
			if err != nil {
				t.Fatal(err)
			}
			rows, scenarios := read(dir), map[any]bool{}
			for _, row := range rows {
				scenarios[row[0]] = true
				if !slices.Contains(all, row) {
					t.Errorf("%s: the row %v is not in the whole result", name, row)
				}
			}
			if len(rows) == len(all) || f.Counts["optimal"] != int64(len(rows)) || partial.Scenarios != int64(len(scenarios)) ||
				len(store) > 0 && len(rows) == 0 {
				t.Errorf("%s: %d rows of %d, counted as %v in %+v", name, len(rows), len(all), f.Counts, partial)
			}
		}
	}
}

func TestATourIsRetriedAndReplayed(t *testing.T) {
	const samples, slow = 40, 17
	study, m := sweeptest.Load(t, tourStudy(t, "lhs", samples, "keep: [variables, duals]\n"), sweep.Options{}), memory{}
	clean, tasks := m.resume(t, study, nil)
	tasks = slices.DeleteFunc(tasks, func(w *proto.Work) bool { return w.GetListed() == nil })
	last, _ := protobuf.Marshal(tasks[len(tasks)-1])
	delete(m, string(last))
	missing := int64(len(tasks[len(tasks)-1].GetListed().GetScenarios()))
	if f, _, err := study.Replay(t.Context(), m, t.TempDir()); err != nil || missing == 0 || f.Points != samples-missing {
		t.Fatalf("without %d scenarios, the replay has %+v; error %v", missing, f, err)
	}

	m = memory{}
	first, _ := m.resume(t, study, lose(record.TimeLimit, "out of time", func(scenario int64) bool { return scenario == slow }))
	mended, solved := m.resume(t, study, nil)
	solved = slices.DeleteFunc(solved, func(w *proto.Work) bool { return w.GetExplain() != nil })
	if first.Counts["time_limit"] != 1 || len(solved) != 1 || solved[0].GetScenario() != slow {
		t.Errorf("after %v, the resume solved %v", first.Counts, solved)
	}
	expectRows(t, mended.Table("results"), only(clean.Table("results"), "scenario", "status", "objective")...)
	expectRows(t, mended.Table("variables"), clean.Table("variables")...)
}

// stuck is a checkpoint in which one task has sent only an interim batch.
type stuck struct {
	memory
	work, interim []byte
}

func (s stuck) RecallInterim(work []byte) []byte {
	if slices.Equal(work, s.work) {
		return s.interim
	}
	return nil
}

func TestAReplayOfATourHasTheFinishedPartOfAStuckTask(t *testing.T) {
	const samples = 40
	study, m := sweeptest.Load(t, tourStudy(t, "lhs", samples, ""), sweep.Options{}), memory{}
	_, tasks := m.resume(t, study, nil)
	task := tasks[slices.IndexFunc(tasks, func(w *proto.Work) bool { return w.GetListed() != nil && !w.GetListed().GetAnchor() })]
	work, _ := protobuf.Marshal(task)
	delete(m, string(work))

	stretch := task.GetListed()
	stretch.Scenarios = stretch.Scenarios[:len(stretch.Scenarios)-1]
	finished, _ := protobuf.Marshal(task)
	slot, activity := sweep.NewSlot(), new(sweep.Activity)
	defer slot.Close()
	if _, err := slot.Solve(activity.Attach(t.Context()), study, finished); err != nil {
		t.Fatal(err)
	}
	f, _, err := study.Replay(t.Context(), stuck{m, work, activity.Finished()}, t.TempDir())
	if err != nil || f.Points != samples-1 || len(stretch.Scenarios) == 0 {
		t.Errorf("the replay has %+v; error %v", f, err)
	}
}
