// Package sweeptest runs studies for tests on real solvers, without a broker.
package sweeptest

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/models/builtin"
	"github.com/ecosweep/ecosweep/sweep"
)

// Pool is an executor on slots of this process.
type Pool struct {
	// Intercept, if set, may answer work in a slot's place.
	Intercept func(work []byte, solve func() ([]byte, error)) ([]byte, error)

	ctx   context.Context
	study *sweep.Study
	slots chan *sweep.Slot
}

// idle keeps slots between studies, which saves starting solvers and shows that no state leaks.
var idle = make(chan *sweep.Slot, 8)

// NewPool returns an executor whose slots work on a copy of the study opened from its bundle, as a worker's do.
func NewPool(t testing.TB, study *sweep.Study, slots int) *Pool {
	t.Helper()
	opened, err := sweep.OpenWith(t.Context(), study.Bundle(), builtin.Kinds(), study.FetchFile)
	if err != nil {
		t.Fatalf("opening the study's bundle: %v", err)
	}
	p := &Pool{ctx: t.Context(), study: opened, slots: make(chan *sweep.Slot, slots)}
	for range slots {
		select {
		case slot := <-idle:
			p.slots <- slot
		default:
			p.slots <- sweep.NewSlot()
		}
	}
	return p
}

// Close waits for the slots and gives them up.
func (p *Pool) Close() {
	for range cap(p.slots) {
		slot := <-p.slots
		select {
		case idle <- slot:
		default:
			slot.Close()
		}
	}
}

// Slots is the pool's size.
func (p *Pool) Slots() int { return cap(p.slots) }

type pending struct {
	answer func() ([]byte, error)
	done   chan struct{}
}

func (p pending) Wait(context.Context) ([]byte, error) { return p.answer() }

func (p pending) Done() <-chan struct{} { return p.done }

// Submit solves the work on the next free slot.
func (p *Pool) Submit(work []byte) sweep.Pending {
	solve := func() ([]byte, error) {
		select {
		case slot := <-p.slots:
			defer func() { p.slots <- slot }()
			return slot.Solve(p.ctx, p.study, work)
		case <-p.ctx.Done():
			return nil, p.ctx.Err()
		}
	}
	answer := sync.OnceValues(func() ([]byte, error) {
		if p.Intercept != nil {
			return p.Intercept(work, solve)
		}
		return solve()
	})
	done := make(chan struct{})
	go func() {
		defer close(done)
		_, _ = answer()
	}()
	return pending{answer, done}
}

// Outcome is a finished study.
type Outcome struct {
	*manifest.Findings
	Dir string
	t   testing.TB
}

// Write puts files into a new folder and returns the path of its study.yaml.
func Write(t testing.TB, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "study.yaml")
}

// Load loads a study with the shipped models.
func Load(t testing.TB, path string, options sweep.Options) *sweep.Study {
	t.Helper()
	options.Kinds = builtin.Kinds()
	study, err := sweep.Load(t.Context(), path, options)
	if err != nil {
		t.Fatalf("loading %s: %v", path, err)
	}
	return study
}

// Run loads a study and runs it on two slots.
func Run(t testing.TB, path string, options sweep.Options) Outcome {
	t.Helper()
	study := Load(t, path, options)
	return RunOn(t, study, NewPool(t, study, 2))
}

// RunOn runs a study on a pool, which it then closes.
func RunOn(t testing.TB, study *sweep.Study, pool *Pool) Outcome {
	t.Helper()
	defer pool.Close()
	return RunWith(t, study, pool)
}

// RunWith runs a study on any executor.
func RunWith(t testing.TB, study *sweep.Study, executor sweep.Executor) Outcome {
	t.Helper()
	dir := t.TempDir()
	findings, err := study.Run(t.Context(), executor, dir, nil)
	if err != nil {
		t.Fatalf("running %s: %v", study.Name(), err)
	}
	return Outcome{findings, dir, t}
}

// Row is a table's row by column: numbers as float64, with NaN for null, and texts as string.
type Row map[string]any

// Number returns a numeric cell. It panics if there is none.
func (r Row) Number(column string) float64 { return r[column].(float64) }

// Table reads an output table.
func (o Outcome) Table(name string) []Row {
	o.t.Helper()
	f, err := frame.ReadFile(filepath.Join(o.Dir, name+".arrow"))
	if err != nil {
		o.t.Fatal(err)
	}
	rows := make([]Row, f.Len())
	for i := range rows {
		rows[i] = Row{}
		for _, column := range f.Columns {
			rows[i][column.Name] = cell(column, i)
		}
	}
	return rows
}

func cell(column *frame.Column, row int) any {
	switch {
	case column.Type == frame.Text:
		return column.Texts[row]
	case column.Type == frame.Float:
		return column.Floats[row]
	case column.Ints[row] == frame.NullInt:
		return math.NaN()
	}
	return float64(column.Ints[row])
}
