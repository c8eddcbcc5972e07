package seek

import (
	"encoding/binary"
	"math"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

// blockRows is how many rows are read at once: a page of numbers. It is a multiple of 8,
// so that a block's validity bits start at a byte.
const blockRows = 512

// Column gives a column's cells by row. Rows near the last one asked for cost no read.
// A missing value, and any row that is not in the table, is NaN, frame.NullInt or "".
type Column struct {
	frame.Field
	table       *Table
	firstBuffer int

	block               Span
	valid, values, text []byte
}

// Float returns a cell of a column of numbers.
func (c *Column) Float(row int64) float64 {
	if c.Type != frame.Float || !c.has(row) {
		return math.NaN()
	}
	return math.Float64frombits(c.word(row))
}

// Int returns a cell of a column of integers.
func (c *Column) Int(row int64) int64 {
	if c.Type != frame.Int || !c.has(row) {
		return frame.NullInt
	}
	return int64(c.word(row))
}

// Bool returns a cell of a column of truth values. A missing one is false.
func (c *Column) Bool(row int64) bool {
	if c.Type != frame.Bool || !c.has(row) {
		return false
	}
	at := row - c.block.From
	return c.values[at>>3]&(1<<(at&7)) != 0
}

// Text returns a cell of a column of texts.
func (c *Column) Text(row int64) string { return string(c.Bytes(row)) }

// Bytes is Text without a copy. The bytes last until the column is next used.
func (c *Column) Bytes(row int64) []byte {
	if c.Type != frame.Text || !c.has(row) {
		return nil
	}
	first := c.offset(c.block.From)
	from, to := c.offset(row)-first, c.offset(row+1)-first
	if from < 0 || from > to || to > int64(len(c.text)) {
		c.table.fail("a text lies outside its buffer")
		return nil
	}
	return c.text[from:to]
}

func (c *Column) word(row int64) uint64 {
	return binary.LittleEndian.Uint64(c.values[8*(row-c.block.From):])
}

func (c *Column) offset(row int64) int64 {
	return int64(binary.LittleEndian.Uint32(c.values[4*(row-c.block.From):]))
}

// has brings in a row's block, and reports whether the cell has a value.
func (c *Column) has(row int64) bool {
	if !c.block.Holds(row) && !c.load(row) {
		return false
	}
	at := row - c.block.From
	return len(c.valid) == 0 || c.valid[at>>3]&(1<<(at&7)) != 0
}

func (c *Column) load(row int64) bool {
	t := c.table
	if t == nil || !t.All().Holds(row) {
		return false
	}
	r := t.recordOf(row)
	first := (row - r.rows.From) / blockRows * blockRows
	rows, buffers := min(blockRows, r.rows.Len()-first), r.buffers[c.firstBuffer:]
	c.block = Span{r.rows.From + first, r.rows.From + first + rows}
	c.valid = c.valid[:0]
	if buffers[0].length > 0 {
		c.valid = t.read(c.valid, buffers[0], first/8, (rows+7)/8)
	}
	switch c.Type {
	case frame.Bool:
		c.values = t.read(c.values, buffers[1], first/8, (rows+7)/8)
	case frame.Text:
		c.values = t.read(c.values, buffers[1], 4*first, 4*(rows+1))
		if t.err == nil {
			start := c.offset(c.block.From)
			c.text = t.read(c.text, buffers[2], start, c.offset(c.block.To)-start)
		}
	default:
		c.values = t.read(c.values, buffers[1], 8*first, 8*rows)
	}
	if t.err != nil {
		c.block = Span{}
	}
	return t.err == nil
}

// Find returns the rows of a span that hold a value, in a column of integers that rises over the span.
// It is quick when the value is near the one last found.
func (c *Column) Find(within Span, value int64) Span {
	from := c.firstAtLeast(within, value)
	return Span{from, c.firstAtLeast(Span{from, within.To}, value+1)}
}

func (c *Column) firstAtLeast(s Span, value int64) int64 {
	// The ends of the block at hand cost nothing to try. Beyond it, strides that double find a near value in few reads.
	block := c.block
	s = c.narrow(c.narrow(s, block.From, value), block.To-1, value)
	for stride := int64(blockRows); s.From == block.To && s.Len() > stride; stride *= 2 {
		block.To += stride
		s = c.narrow(s, block.To-1, value)
	}
	for s.Len() > 0 {
		s = c.narrow(s, s.From+s.Len()/2, value)
	}
	return s.From
}

func (c *Column) narrow(s Span, row, value int64) Span {
	switch {
	case !s.Holds(row):
		return s
	case c.Int(row) < value:
		return Span{row + 1, s.To}
	}
	return Span{s.From, row}
}
