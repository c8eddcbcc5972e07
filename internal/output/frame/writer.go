package frame

import (
	"encoding/hex"
	"errors"
	"fmt"
	"os"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/ipc"
)

// Records have a fixed number of rows, so a file's bytes do not depend on how its rows arrived.
const (
	recordRows  = 1 << 15
	recordCells = 1 << 20 // keeps the records of a very wide table small
)

// Info describes a written file.
type Info struct {
	Rows   int64  `json:"rows"`
	Bytes  int64  `json:"bytes"`
	SHA256 string `json:"sha256"`
}

// Writer streams rows into an uncompressed Arrow IPC file.
type Writer struct {
	file    *os.File
	out     *sink
	arrow   *ipc.FileWriter
	schema  *arrow.Schema
	pending *Frame
	scratch []buffers
	rows    int64
}

// Create starts a file. End with Close, or with Abandon after a failure.
func Create(path string, fields []Field) (*Writer, error) { return CreateWithNotes(path, fields, nil) }

// CreateWithNotes is Create for a file with metadata about the whole table.
func CreateWithNotes(path string, fields []Field, notes map[string]string) (*Writer, error) {
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	w := &Writer{
		file:    file,
		out:     newSink(file),
		schema:  schemaWith(fields, notes),
		pending: New(fields...),
		scratch: make([]buffers, len(fields)),
	}
	if w.arrow, err = ipc.NewFileWriter(w.out, ipc.WithSchema(w.schema)); err != nil {
		w.Abandon()
		return nil, err
	}
	return w, nil
}

// Append adds the rows of a frame with the writer's fields.
func (w *Writer) Append(rows *Frame) error {
	full := max(1, min(recordRows, recordCells/len(w.scratch)))
	for from := 0; from < rows.Len(); {
		to := min(rows.Len(), from+full-w.pending.Len())
		w.pending.AppendRows(rows, from, to)
		from = to
		if w.pending.Len() == full {
			if err := w.flush(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *Writer) flush() error {
	w.rows += int64(w.pending.Len())
	err := w.arrow.Write(w.pending.record(w.schema, w.scratch))
	w.pending.Reset()
	return w.explain(err)
}

// explain prefers the system's error, which Arrow does not always wrap.
func (w *Writer) explain(err error) error {
	if w.out.err != nil {
		return w.out.err
	}
	if err != nil {
		return fmt.Errorf("writing %s: %w", w.file.Name(), err)
	}
	return nil
}

// Close finishes the file and makes it durable.
func (w *Writer) Close() (Info, error) {
	var err error
	// An empty table gets an empty record, without which some readers find no columns.
	if w.pending.Len() > 0 || w.rows == 0 {
		err = w.flush()
	}
	if err == nil {
		err = w.explain(w.arrow.Close())
	}
	if err == nil {
		err = w.out.finish()
	}
	if err = errors.Join(err, w.file.Close()); err != nil {
		return Info{}, err
	}
	return Info{Rows: w.rows, Bytes: w.out.size, SHA256: hex.EncodeToString(w.out.hash.Sum(nil))}, nil
}

// Abandon closes and removes an unfinished file. After Close it does nothing.
func (w *Writer) Abandon() {
	if w.file.Close() == nil {
		_ = os.Remove(w.file.Name())
	}
}

// WriteFile writes a whole frame.
func WriteFile(path string, f *Frame) (Info, error) {
	w, err := Create(path, f.Fields())
	if err != nil {
		return Info{}, err
	}
	defer w.Abandon()
	if err := w.Append(f); err != nil {
		return Info{}, err
	}
	return w.Close()
}
