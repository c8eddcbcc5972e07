package record

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/proto"
)

// Block is finished rows of every table, and what the manifest says of their scenarios.
type Block struct {
	// Frames follow Layout.Tables, with nil for a table that is not written.
	Frames []*frame.Frame
	Notes  Notes
	layout *Layout
}

// Notes are what scenarios add to the manifest.
type Notes struct {
	Frontiers  []manifest.Frontier `json:"frontiers,omitempty"`
	Weights    []manifest.Weights  `json:"weights,omitempty"`
	Incomplete bool                `json:"incomplete,omitempty"` // some frontier is not proven complete
	Warnings   []string            `json:"warnings,omitempty"`
	// Doubts say why what the analysis claims is not proven.
	Doubts []string `json:"doubts,omitempty"`
}

// NewBlock returns an empty block.
func (l *Layout) NewBlock() *Block {
	b := &Block{Frames: make([]*frame.Frame, len(l.Tables)), layout: l}
	for id, table := range l.Tables {
		if table.Fields != nil {
			b.Frames[id] = frame.New(table.Fields...)
		}
	}
	return b
}

// Reset empties the block and keeps its memory.
func (b *Block) Reset() *Block {
	for _, f := range b.Frames {
		if f != nil {
			f.Reset()
		}
	}
	b.Notes = Notes{}
	return b
}

// Reserve makes room for that many times the rows that the block has.
func (b *Block) Reserve(times int) {
	for _, f := range b.Frames {
		if f == nil {
			continue
		}
		for _, c := range f.Columns {
			c.Ints, c.Floats, c.Texts = slices.Grow(c.Ints, times*len(c.Ints)), slices.Grow(c.Floats, times*len(c.Floats)), slices.Grow(c.Texts, times*len(c.Texts))
		}
	}
}

func (b *Block) cells() (cells int) {
	for _, f := range b.Frames {
		if f != nil {
			cells += f.Len() * len(f.Columns)
		}
	}
	return cells
}

// Mark is how much a block holds at some moment.
type Mark struct {
	rows                                 []int
	frontiers, weights, warnings, doubts int
}

// Mark notes the block's present end.
func (b *Block) Mark() Mark {
	m := Mark{rows: make([]int, len(b.Frames)), warnings: len(b.Notes.Warnings), doubts: len(b.Notes.Doubts), frontiers: len(b.Notes.Frontiers), weights: len(b.Notes.Weights)}
	for id, f := range b.Frames {
		if f != nil {
			m.rows[id] = f.Len()
		}
	}
	return m
}

// AppendBetween copies what another block gained between two marks.
func (b *Block) AppendBetween(source *Block, from, to Mark) {
	for id, f := range b.Frames {
		if f != nil {
			f.AppendRows(source.Frames[id], from.rows[id], to.rows[id])
		}
	}
	b.Notes.add(source.Notes.between(from, to))
}

func (n *Notes) between(from, to Mark) Notes {
	return Notes{
		Frontiers: n.Frontiers[from.frontiers:to.frontiers], Weights: n.Weights[from.weights:to.weights],
		Warnings: n.Warnings[from.warnings:to.warnings], Doubts: n.Doubts[from.doubts:to.doubts], Incomplete: n.Incomplete,
	}
}

func (n *Notes) add(more Notes) {
	n.Frontiers, n.Weights = append(n.Frontiers, more.Frontiers...), append(n.Weights, more.Weights...)
	n.Warnings, n.Doubts = append(n.Warnings, more.Warnings...), append(n.Doubts, more.Doubts...)
	n.Incomplete = n.Incomplete || more.Incomplete
}

// Encode gives the batch that carries the block.
func (b *Block) Encode() (*proto.Batch, error) {
	var frames []namedFrame
	for id, f := range b.Frames {
		frames = append(frames, namedFrame{b.layout.Tables[id].Name, f})
	}
	tables, err := encodeTables(frames)
	if err != nil {
		return nil, err
	}
	notes, err := json.Marshal(b.Notes)
	return &proto.Batch{Tables: tables, Notes: notes}, err
}

// DecodeBlock is the inverse of Encode and EncodeCompact.
func (l *Layout) DecodeBlock(batch *proto.Batch) (*Block, error) {
	tables, err := decodeTables(batch.Tables)
	if err != nil {
		return nil, err
	}
	b := l.NewBlock()
	for id, table := range l.Tables {
		if f := tables[table.Name]; f != nil {
			if !slices.EqualFunc(f.Fields(), table.Fields, func(x, y frame.Field) bool { return x.Name == y.Name && x.Type == y.Type }) {
				return nil, fmt.Errorf("a batch's table %s has other columns than the study's; is a worker built with another version of the model?", table.Name)
			}
			b.Frames[id] = f
		}
	}
	if err := b.expandDetails(tables); err != nil {
		return nil, err
	}
	return b, json.Unmarshal(batch.Notes, &b.Notes)
}
