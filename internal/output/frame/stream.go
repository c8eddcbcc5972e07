package frame

import (
	"bytes"
	"fmt"

	"github.com/apache/arrow/go/v15/arrow/ipc"
)

// Encode gives the frame as an Arrow IPC stream of one record.
func (f *Frame) Encode() ([]byte, error) { return f.EncodeWithNotes(nil) }

// EncodeWithNotes is Encode with metadata about the whole table.
func (f *Frame) EncodeWithNotes(notes map[string]string) ([]byte, error) {
	schema := schemaWith(f.Fields(), notes)
	var stream bytes.Buffer
	stream.Grow(8*f.Len()*len(f.Columns) + 256*len(f.Columns))
	writer := ipc.NewWriter(&stream, ipc.WithSchema(schema))
	if err := writer.Write(f.Record(schema)); err != nil {
		return nil, err
	}
	if err := writer.Close(); err != nil {
		return nil, err
	}
	return stream.Bytes(), nil
}

// Decode reads what Encode wrote. It insists on the record, since a truncated stream can read as a clean end.
func Decode(stream []byte) (*Frame, error) {
	reader, err := ipc.NewReader(bytes.NewReader(stream))
	if err != nil {
		return nil, fmt.Errorf("reading an Arrow stream: %w", err)
	}
	defer reader.Release()
	fields, err := fieldsOf(reader.Schema())
	if err != nil {
		return nil, err
	}
	record, err := reader.Read()
	if err != nil {
		return nil, fmt.Errorf("reading an Arrow stream: %w", err)
	}
	f := New(fields...)
	for i, column := range f.Columns {
		column.appendArray(record.Column(i))
	}
	return f, nil
}
