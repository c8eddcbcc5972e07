package frame

import (
	"fmt"
	"os"
	"slices"

	"github.com/apache/arrow/go/v15/arrow/ipc"
)

// Reader streams the rows of an Arrow IPC file.
type Reader struct {
	Fields []Field
	file   *os.File
	arrow  *ipc.FileReader
}

// Open reads a file's schema. Close the reader after use.
func Open(path string) (*Reader, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	r := &Reader{file: file}
	err = r.guard(func() (err error) {
		if r.arrow, err = ipc.NewFileReader(file); err == nil {
			r.Fields, err = fieldsOf(r.arrow.Schema())
		}
		return err
	})
	if err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// guard names the file in an error, and turns Arrow's panics on damaged files into one.
func (r *Reader) guard(read func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%s is damaged: %v", r.file.Name(), cause)
		}
	}()
	if err := read(); err != nil {
		return fmt.Errorf("reading %s: %w", r.file.Name(), err)
	}
	return nil
}

// Close releases the file.
func (r *Reader) Close() { _ = r.file.Close() }

// Records is the number of parts in which the rows are stored.
func (r *Reader) Records() int { return r.arrow.NumRecords() }

// Scan visits the rows in parts, with the named columns in that order, or with all if names is nil.
// The frame is used again for the next part. A text keeps its whole part in memory unless it is cloned.
func (r *Reader) Scan(names []string, visit func(*Frame) error) error {
	return r.ScanEvery(1, names, visit)
}

// ScanEvery is Scan over every stride-th part, for sampling a large table.
func (r *Reader) ScanEvery(stride int, names []string, visit func(*Frame) error) error {
	if names == nil {
		for _, field := range r.Fields {
			names = append(names, field.Name)
		}
	}
	positions := make(map[string]int, len(r.Fields))
	for i, field := range slices.Backward(r.Fields) {
		positions[field.Name] = i
	}
	part, sources := New(), make([]int, len(names))
	for i, name := range names {
		source, found := positions[name]
		if !found {
			return fmt.Errorf("%s has no column %q", r.file.Name(), name)
		}
		part.Columns, sources[i] = append(part.Columns, &Column{Field: r.Fields[source]}), source
	}
	for index := 0; index < r.Records(); index += stride {
		part.Reset()
		err := r.guard(func() error {
			record, err := r.arrow.Record(index)
			if err != nil {
				return err
			}
			for i, column := range part.Columns {
				column.appendArray(record.Column(sources[i]))
			}
			return nil
		})
		if err == nil {
			err = visit(part)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// ReadFile loads a whole table.
func ReadFile(path string) (*Frame, error) {
	r, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	whole := New(r.Fields...)
	return whole, r.Scan(nil, func(part *Frame) error {
		whole.AppendRows(part, 0, part.Len())
		return nil
	})
}
