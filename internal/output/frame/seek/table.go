// Package seek reads single cells of the flat, uncompressed Arrow files that package frame writes.
//
// Arrow's own reader copies a whole record, with all its columns, to reach one row. A report wants a
// few thousand rows out of millions, so this one finds the buffers in the file's metadata and reads
// them in small blocks. Its memory is one block for each column in use.
package seek

import (
	"fmt"
	"os"
	"slices"
	"sort"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

// Table is an open file. The zero Table has no rows and no columns.
// A failed read gives a missing value, and Close returns the first such failure.
type Table struct {
	Columns []*Column
	Rows    int64

	byName  map[string]*Column
	file    *os.File
	size    int64
	records []record
	err     error
}

// Open reads a file's metadata.
func Open(path string) (*Table, error) {
	schema, err := frame.Open(path)
	if err != nil {
		return nil, err
	}
	schema.Close()
	t := &Table{}
	if t.file, err = os.Open(path); err != nil {
		return nil, err
	}
	buffers := 0
	for _, field := range schema.Fields {
		t.Columns = append(t.Columns, &Column{Field: field, table: t, firstBuffer: buffers})
		buffers += 2
		if field.Type == frame.Text {
			buffers++
		}
	}
	t.locateRecords(buffers)
	if t.err != nil {
		return nil, t.Close()
	}
	return t, nil
}

// Close releases the file, and reports whether every read succeeded.
func (t *Table) Close() error {
	if t.file != nil {
		_ = t.file.Close() // it was only read
	}
	return t.err
}

// Column returns the column of that name. If there is none, all its values are missing.
func (t *Table) Column(name string) *Column {
	if t.byName == nil { // a study may have 100,000 parameters
		t.byName = make(map[string]*Column, len(t.Columns))
		for _, column := range slices.Backward(t.Columns) {
			t.byName[column.Name] = column
		}
	}
	if column, present := t.byName[name]; present {
		return column
	}
	return &Column{Field: frame.Field{Name: name, Type: frame.Float}}
}

// WithRole returns the columns that have a role, in order.
func (t *Table) WithRole(role frame.Role) (columns []*Column) {
	for _, column := range t.Columns {
		if column.Role == role {
			columns = append(columns, column)
		}
	}
	return columns
}

// All is the span of every row.
func (t *Table) All() Span { return Span{0, t.Rows} }

func (t *Table) recordOf(row int64) *record {
	return &t.records[sort.Search(len(t.records), func(i int) bool { return row < t.records[i].rows.To })]
}

// read fills the buffer with length bytes from an offset in an extent. After a failure it returns nil.
func (t *Table) read(buffer []byte, within extent, offset, length int64) []byte {
	if t.err != nil {
		return nil
	}
	if offset < 0 || length < 0 || length > within.length-offset || length > t.size {
		t.fail("a value lies outside its buffer")
		return nil
	}
	buffer = append(buffer[:0], make([]byte, length)...)
	if _, err := t.file.ReadAt(buffer, within.offset+offset); err != nil {
		t.fail(err)
		return nil
	}
	return buffer
}

func (t *Table) fail(cause any) {
	if t.err == nil {
		t.err = fmt.Errorf("%s is damaged: %v", t.file.Name(), cause)
	}
}
