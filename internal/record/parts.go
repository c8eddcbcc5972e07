package record

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

// Part is one scenario's rows in a block.
type Part struct {
	Scenario int64
	block    *Block
	from, to Mark
}

// Parts splits a block of whole scenarios, in the order in which it has them.
func (b *Block) Parts() []Part {
	var parts []Part
	places := map[int64]int{}
	for id, f := range b.Frames { // `results` is first, and has every scenario
		if f == nil {
			continue
		}
		scenarios := f.Column(ScenarioField.Name).Ints
		for from, to := 0, 0; from < len(scenarios); from = to {
			scenario := scenarios[from]
			for to < len(scenarios) && scenarios[to] == scenario {
				to++
			}
			at, known := places[scenario]
			if !known {
				at, places[scenario] = len(parts), len(parts)
				parts = append(parts, Part{scenario, b, Mark{rows: make([]int, len(b.Frames))}, Mark{rows: make([]int, len(b.Frames))}})
			}
			if parts[at].to.rows[id] == 0 {
				parts[at].from.rows[id] = from
			}
			parts[at].to.rows[id] = to
		}
	}
	for i, note := range b.Notes.Frontiers {
		part := &parts[places[note.Scenario]]
		part.from.frontiers, part.to.frontiers = i, i+1
	}
	for i, note := range b.Notes.Weights {
		part := &parts[places[note.Scenario]]
		part.from.weights, part.to.weights = i, i+1
	}
	return parts
}

// Points returns the part's statuses, objectives, gaps and messages.
func (p Part) Points() []Point {
	results := p.block.Frames[ResultsTable]
	statuses, messages := results.Column(StatusField.Name).Texts, results.Column(MessageField.Name).Texts
	objectives, gaps := results.Column(ObjectiveField.Name).Floats, results.Column(gapField.Name).Floats
	var points []Point
	for row := p.from.rows[ResultsTable]; row < p.to.rows[ResultsTable]; row++ {
		status := Status(slices.Index(statusNames[:], statuses[row]))
		points = append(points, Point{Status: status, Objective: objectives[row], Gap: gaps[row], Message: messages[row]})
	}
	return points
}

// Join makes a block of parts. Warnings and doubts name no scenario, so it has those of every block that gives a part.
func (l *Layout) Join(parts []Part) *Block {
	joined, incomplete := l.NewBlock(), false
	sources := map[*Block]bool{}
	for _, p := range parts {
		notes := p.block.Notes
		joined.AppendBetween(p.block, p.from, p.to)
		listedComplete := slices.ContainsFunc(notes.Frontiers[p.from.frontiers:p.to.frontiers], func(f manifest.Frontier) bool { return f.Complete })
		incomplete = incomplete || notes.Incomplete && !listedComplete
		if !sources[p.block] {
			joined.Notes.Warnings = append(joined.Notes.Warnings, notes.Warnings...)
			joined.Notes.Doubts = append(joined.Notes.Doubts, notes.Doubts...)
		}
		sources[p.block] = true
	}
	joined.Notes.Incomplete = incomplete
	return joined
}

// KeepRows drops the other rows of one of the block's tables.
func (b *Block) KeepRows(table int, keep func(row int) bool) {
	all := b.Frames[table]
	b.Frames[table] = frame.New(all.Fields()...)
	for row := range all.Len() {
		if keep(row) {
			b.Frames[table].AppendRows(all, row, row+1)
		}
	}
}
