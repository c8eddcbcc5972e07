package sweep

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/proto"
)

// chunk is finished rows of every table, and what the manifest says of their scenarios.
type chunk struct {
	frames [tableCount]*frame.Frame // nil for a table that is not written
	notes  notes
}

type notes struct {
	Frontiers  []manifest.Frontier `json:"frontiers,omitempty"`
	Weights    []manifest.Weights  `json:"weights,omitempty"`
	Incomplete bool                `json:"incomplete,omitempty"` // some frontier is not proven complete
}

func (s *Study) newChunk() *chunk {
	c := &chunk{}
	for id, fields := range s.schema {
		if fields != nil {
			c.frames[id] = frame.New(fields...)
		}
	}
	return c
}

func (c *chunk) reset() *chunk {
	for _, f := range c.frames {
		if f != nil {
			f.Reset()
		}
	}
	c.notes = notes{}
	return c
}

func (c *chunk) cells() (cells int) {
	for _, f := range c.frames {
		if f != nil {
			cells += f.Len() * len(f.Columns)
		}
	}
	return cells
}

// chunkMark is how much a chunk holds at some moment.
type chunkMark struct {
	rows               [tableCount]int
	frontiers, weights int
}

func (c *chunk) mark() chunkMark {
	m := chunkMark{frontiers: len(c.notes.Frontiers), weights: len(c.notes.Weights)}
	for id, f := range c.frames {
		if f != nil {
			m.rows[id] = f.Len()
		}
	}
	return m
}

func (c *chunk) appendBetween(source *chunk, from, to chunkMark) {
	for id, f := range c.frames {
		if f != nil {
			f.AppendRows(source.frames[id], from.rows[id], to.rows[id])
		}
	}
	c.notes.Frontiers = append(c.notes.Frontiers, source.notes.Frontiers[from.frontiers:to.frontiers]...)
	c.notes.Weights = append(c.notes.Weights, source.notes.Weights[from.weights:to.weights]...)
	c.notes.Incomplete = c.notes.Incomplete || source.notes.Incomplete
}

func (c *chunk) encode() (*proto.Batch, error) {
	var frames []namedFrame
	for id, f := range c.frames {
		frames = append(frames, namedFrame{tableNames[id], f})
	}
	tables, err := encodeTables(frames)
	if err != nil {
		return nil, err
	}
	notes, err := json.Marshal(c.notes)
	return &proto.Batch{Tables: tables, Notes: notes}, err
}

func (s *Study) decodeChunk(batch *proto.Batch) (*chunk, error) {
	tables, err := decodeTables(batch.Tables)
	if err != nil {
		return nil, err
	}
	c := s.newChunk()
	for id, name := range tableNames {
		if f := tables[name]; f != nil {
			if !slices.EqualFunc(f.Fields(), s.schema[id], func(a, b frame.Field) bool { return a.Name == b.Name && a.Type == b.Type }) {
				return nil, fmt.Errorf("a batch's table %s has other columns than the study's; is a worker built with another version of the model?", name)
			}
			c.frames[id] = f
		}
	}
	return c, json.Unmarshal(batch.Notes, &c.notes)
}
