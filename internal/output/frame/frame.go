// Package frame holds flat tables in memory, and reads and writes them as Arrow IPC.
// A missing value is NaN, NullInt or "" in memory, and null in Arrow.
package frame

import "math"

// Type is what a column holds.
type Type uint8

// The types of column: int64, float64, utf8 and bool. A truth value is held among the Ints, as 0 or 1.
const (
	Int Type = iota
	Float
	Text
	Bool
)

// NullInt is a missing integer.
const NullInt = math.MinInt64

// Role tells a reader what a column with a user's name stands for.
type Role string

// The roles. A column with a fixed name has none.
const (
	RoleVary    Role = "vary"
	RoleLimit   Role = "limit"
	RoleChoice  Role = "choice"
	RoleMeasure Role = "measure"
	RoleWeight  Role = "weight"
)

// Field describes a column. Unit, Meaning and Role are its Arrow metadata.
type Field struct {
	Name    string
	Type    Type
	Unit    string
	Meaning string
	Role    Role
}

// Column is a field and its values, in the slice that its type selects.
type Column struct {
	Field
	Ints   []int64
	Floats []float64
	Texts  []string
}

// Frame is a table whose columns have the same length.
type Frame struct {
	Columns []*Column
}

// New returns an empty frame.
func New(fields ...Field) *Frame {
	f := &Frame{Columns: make([]*Column, len(fields))}
	for i, field := range fields {
		f.Columns[i] = &Column{Field: field}
	}
	return f
}

// Len is the number of values.
func (c *Column) Len() int { return len(c.Ints) + len(c.Floats) + len(c.Texts) }

// Len is the number of rows.
func (f *Frame) Len() int {
	if len(f.Columns) == 0 {
		return 0
	}
	return f.Columns[0].Len()
}

// Fields describes the columns.
func (f *Frame) Fields() []Field {
	fields := make([]Field, len(f.Columns))
	for i, column := range f.Columns {
		fields[i] = column.Field
	}
	return fields
}

// Column returns the column of that name, or nil.
func (f *Frame) Column(name string) *Column {
	for _, column := range f.Columns {
		if column.Name == name {
			return column
		}
	}
	return nil
}

// AppendRows copies rows [from, to) of a frame with the same types of column.
func (f *Frame) AppendRows(source *Frame, from, to int) {
	for i, column := range f.Columns {
		switch other := source.Columns[i]; column.Type {
		case Int, Bool:
			column.Ints = append(column.Ints, other.Ints[from:to]...)
		case Float:
			column.Floats = append(column.Floats, other.Floats[from:to]...)
		case Text:
			column.Texts = append(column.Texts, other.Texts[from:to]...)
		}
	}
}

// Reset drops the rows and keeps their memory.
func (f *Frame) Reset() {
	for _, column := range f.Columns {
		column.Ints, column.Floats, column.Texts = column.Ints[:0], column.Floats[:0], column.Texts[:0]
	}
}
