package export

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

// groupCells is the least size of a row group but the last, and so about what is held in memory.
const groupCells = 1 << 21

// writeParquet uses Arrow's column writers directly, as its package pqarrow would link in gRPC.
func writeParquet(out io.Writer, s *source) (err error) {
	defer func() {
		// The library reports some failed writes by panicking.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("writing Parquet: %v", cause)
		}
	}()
	var notes map[string]string
	if s.partial {
		notes = map[string]string{manifest.PartialKey: manifest.PartialNote}
	}
	writer, err := newParquetWriter(out, s.fields(), notes)
	if err != nil {
		return err
	}
	pending := frame.New(s.fields()...)
	err = s.eachPart(func(part *frame.Frame) error {
		pending.AppendRows(part, 0, part.Len())
		if pending.Len()*len(pending.Columns) < groupCells {
			return nil
		}
		defer pending.Reset()
		return writeGroup(writer, pending)
	})
	if err == nil && pending.Len() > 0 {
		err = writeGroup(writer, pending)
	}
	if err != nil {
		return err
	}
	return writer.Close()
}

// newParquetWriter gives the notes twice: Arrow's readers look in its schema, and others in Parquet's own metadata.
func newParquetWriter(out io.Writer, fields []frame.Field, notes map[string]string) (*file.Writer, error) {
	const noID = -1
	optional := parquet.Repetitions.Optional
	properties := []parquet.WriterProperty{
		parquet.WithCompression(compress.Codecs.Snappy), // the one codec that every reader has
		parquet.WithDictionaryDefault(false),
		// With the older pages, Arrow v15 takes quadratic time on scattered nulls. These pages take
		// their count of nulls from the statistics, which must therefore stay on.
		parquet.WithDataPageVersion(parquet.DataPageV2),
	}
	var nodes schema.FieldList
	for _, field := range fields {
		switch field.Type {
		case frame.Int:
			nodes = append(nodes, schema.NewInt64Node(field.Name, optional, noID))
		case frame.Bool:
			nodes = append(nodes, schema.NewBooleanNode(field.Name, optional, noID))
		case frame.Float:
			nodes = append(nodes, schema.NewFloat64Node(field.Name, optional, noID))
		case frame.Text:
			node, err := schema.NewPrimitiveNodeLogical(field.Name, optional, schema.StringLogicalType{}, parquet.Types.ByteArray, -1, noID)
			if err != nil {
				return nil, err
			}
			nodes = append(nodes, node)
			properties = append(properties, parquet.WithDictionaryFor(field.Name, true))
		}
	}
	root, err := schema.NewGroupNode("schema", parquet.Repetitions.Required, nodes, noID)
	if err != nil {
		return nil, err
	}
	described, err := arrowSchema(fields, notes)
	if err != nil {
		return nil, err
	}
	writer := file.NewParquetWriter(out, root, file.WithWriterProps(parquet.NewWriterProperties(properties...)))
	for _, key := range slices.Sorted(maps.Keys(notes)) {
		if err := writer.AppendKeyValueMetadata(key, notes[key]); err != nil {
			return nil, err
		}
	}
	return writer, writer.AppendKeyValueMetadata("ARROW:schema", described)
}

// arrowSchema is the form in which Arrow's readers find the columns' units and meanings in a
// Parquet file: the first message of an IPC stream, in base64.
func arrowSchema(fields []frame.Field, notes map[string]string) (string, error) {
	stream, err := frame.New(fields...).EncodeWithNotes(notes)
	if err != nil {
		return "", err
	}
	const prefix = 8 // a marker and the message's length, of four bytes each
	return base64.StdEncoding.EncodeToString(stream[:prefix+binary.LittleEndian.Uint32(stream[prefix/2:])]), nil
}

func writeGroup(writer *file.Writer, rows *frame.Frame) error {
	group := writer.AppendRowGroup()
	present := make([]int16, rows.Len())
	for _, column := range rows.Columns {
		chunk, err := group.NextColumn()
		if err != nil {
			return err
		}
		for row := range present {
			present[row] = 1
			if isNull(column, row) {
				present[row] = 0
			}
		}
		switch chunk := chunk.(type) {
		case *file.Int64ColumnChunkWriter:
			_, err = chunk.WriteBatch(withoutNulls(column.Ints, present), present, nil)
		case *file.BooleanColumnChunkWriter:
			_, err = chunk.WriteBatch(truths(withoutNulls(column.Ints, present)), present, nil)
		case *file.Float64ColumnChunkWriter:
			_, err = chunk.WriteBatch(withoutNulls(column.Floats, present), present, nil)
		case *file.ByteArrayColumnChunkWriter:
			_, err = chunk.WriteBatch(byteArrays(withoutNulls(column.Texts, present)), present, nil)
		default:
			err = errors.New("a Parquet column has an unexpected type")
		}
		if err != nil {
			return err
		}
	}
	// The file's writer would close the group too, but it drops the error.
	return group.Close()
}

// withoutNulls moves the values that are present to the front, and returns them.
func withoutNulls[T any](values []T, present []int16) []T {
	kept := values[:0]
	for row, value := range values {
		if present[row] != 0 {
			kept = append(kept, value)
		}
	}
	return kept
}

func truths(values []int64) []bool {
	converted := make([]bool, len(values))
	for i, value := range values {
		converted[i] = value != 0
	}
	return converted
}

func byteArrays(texts []string) []parquet.ByteArray {
	arrays := make([]parquet.ByteArray, len(texts))
	for i, text := range texts {
		if i > 0 && text == texts[i-1] {
			arrays[i] = arrays[i-1]
		} else {
			arrays[i] = parquet.ByteArray(text)
		}
	}
	return arrays
}
