package record

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

// Sorter takes scenarios in any order and gives them back by number. Their rows wait in a file that
// has no name, so its memory does not grow with them.
type Sorter struct {
	file   *os.File
	end    int64
	stored map[int64]storedPart
	texts  dictionary
	buffer []byte
}

type storedPart struct {
	offset, size int64
	notes        Notes
}

// NewSorter keeps its file in a folder. Close it after use.
func NewSorter(dir string) (*Sorter, error) {
	file, err := os.CreateTemp(dir, "unsorted")
	if err != nil {
		return nil, err
	}
	if err := os.Remove(file.Name()); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return &Sorter{file: file, stored: map[int64]storedPart{}}, nil
}

// Close frees the file.
func (s *Sorter) Close() { _ = s.file.Close() }

// Put takes every scenario of a block.
func (s *Sorter) Put(b *Block) error {
	for at, part := range b.Parts() {
		data := s.buffer[:0]
		for id, f := range b.Frames {
			if f != nil {
				data = s.appendRows(data, f, part.from.rows[id], part.to.rows[id])
			}
		}
		if _, err := s.file.WriteAt(data, s.end); err != nil {
			return err
		}
		notes := b.Notes.between(part.from, part.to)
		if at == 0 { // these name no scenario
			notes.Warnings, notes.Doubts = b.Notes.Warnings, b.Notes.Doubts
		}
		s.stored[part.Scenario] = storedPart{s.end, int64(len(data)), notes}
		s.end, s.buffer = s.end+int64(len(data)), data
	}
	return nil
}

// appendRows writes the number of rows, and then eight bytes for each cell, by columns.
func (s *Sorter) appendRows(data []byte, f *frame.Frame, from, to int) []byte {
	data = binary.LittleEndian.AppendUint64(data, uint64(to-from))
	for _, column := range f.Columns {
		switch column.Type {
		case frame.Text:
			for _, text := range column.Texts[from:to] {
				data = binary.LittleEndian.AppendUint64(data, uint64(s.texts.number(text)))
			}
		case frame.Float:
			for _, value := range column.Floats[from:to] {
				data = binary.LittleEndian.AppendUint64(data, math.Float64bits(value))
			}
		default:
			for _, value := range column.Ints[from:to] {
				data = binary.LittleEndian.AppendUint64(data, uint64(value))
			}
		}
	}
	return data
}

// Take adds a scenario's rows to a block, if the sorter has them, and forgets them.
func (s *Sorter) Take(scenario int64, into *Block) error {
	part, ok := s.stored[scenario]
	if !ok {
		return nil
	}
	s.buffer = slices.Grow(s.buffer[:0], int(part.size))[:part.size]
	if _, err := s.file.ReadAt(s.buffer, part.offset); err != nil {
		return fmt.Errorf("reading rows back to sort them: %w", err)
	}
	data := s.buffer
	for _, f := range into.Frames {
		if f != nil {
			data = s.takeRows(data, f)
		}
	}
	into.Notes.add(part.notes)
	delete(s.stored, scenario)
	if len(s.stored) == 0 {
		s.end, s.texts = 0, dictionary{}
	}
	return nil
}

func (s *Sorter) takeRows(data []byte, f *frame.Frame) (rest []byte) {
	rows, data := int(binary.LittleEndian.Uint64(data)), data[8:]
	for _, column := range f.Columns {
		cell := func(row int) uint64 { return binary.LittleEndian.Uint64(data[8*row:]) }
		switch column.Type {
		case frame.Text:
			cells := extend(&column.Texts, rows)
			for row := range cells {
				cells[row] = s.texts.texts[cell(row)]
			}
		case frame.Float:
			cells := extend(&column.Floats, rows)
			for row := range cells {
				cells[row] = math.Float64frombits(cell(row))
			}
		default:
			cells := extend(&column.Ints, rows)
			for row := range cells {
				cells[row] = int64(cell(row))
			}
		}
		data = data[8*rows:]
	}
	return data
}
