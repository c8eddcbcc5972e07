package frame

import (
	"fmt"
	"math"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/bitutil"
	"github.com/apache/arrow/go/v15/arrow/memory"
)

var arrowTypes = [...]arrow.DataType{
	Int:   arrow.PrimitiveTypes.Int64,
	Float: arrow.PrimitiveTypes.Float64,
	Text:  arrow.BinaryTypes.String,
	Bool:  arrow.FixedWidthTypes.Boolean,
}

// Schema is the Arrow form of the fields.
func Schema(fields []Field) *arrow.Schema { return schemaWith(fields, nil) }

func schemaWith(fields []Field, notes map[string]string) *arrow.Schema {
	converted := make([]arrow.Field, len(fields))
	for i, field := range fields {
		var keys, values []string
		for _, entry := range [][2]string{{"unit", field.Unit}, {"meaning", field.Meaning}, {"role", string(field.Role)}} {
			if entry[1] != "" {
				keys, values = append(keys, entry[0]), append(values, entry[1])
			}
		}
		converted[i] = arrow.Field{Name: field.Name, Type: arrowTypes[field.Type], Nullable: true, Metadata: arrow.NewMetadata(keys, values)}
	}
	return arrow.NewSchema(converted, new(arrow.MetadataFrom(notes)))
}

func fieldsOf(schema *arrow.Schema) ([]Field, error) {
	fields := make([]Field, schema.NumFields())
	for i, field := range schema.Fields() {
		kind := slices.IndexFunc(arrowTypes[:], func(t arrow.DataType) bool { return t.ID() == field.Type.ID() })
		if kind < 0 {
			return nil, fmt.Errorf("column %q has the type %s, which ecosweep does not write", field.Name, field.Type)
		}
		metadata := field.Metadata.ToMap()
		fields[i] = Field{Name: field.Name, Type: Type(kind), Unit: metadata["unit"], Meaning: metadata["meaning"], Role: Role(metadata["role"])}
	}
	return fields, nil
}

// Record is the Arrow form of the frame, sharing its numbers. Its arrays start at offset zero,
// as Arrow v15's writer mishandles slices.
func (f *Frame) Record(schema *arrow.Schema) arrow.Record {
	return f.record(schema, make([]buffers, len(f.Columns)))
}

func (f *Frame) record(schema *arrow.Schema, scratch []buffers) arrow.Record {
	arrays := make([]arrow.Array, len(f.Columns))
	for i, column := range f.Columns {
		arrays[i] = scratch[i].array(column)
	}
	return array.NewRecord(schema, arrays, int64(f.Len()))
}

// buffers is the memory of one Arrow array, which a writer uses again for each record.
type buffers struct {
	valid   []byte
	nulls   int
	offsets []int32
	text    []byte
}

func (b *buffers) markNull(row, rows int) {
	if b.nulls == 0 {
		b.valid = append(b.valid[:0], make([]byte, (rows+7)/8)...)
		bitutil.SetBitsTo(b.valid, 0, int64(rows), true)
	}
	bitutil.ClearBit(b.valid, row)
	b.nulls++
}

func (b *buffers) array(column *Column) arrow.Array {
	rows := column.Len()
	b.nulls = 0
	parts := []*memory.Buffer{nil}
	switch column.Type {
	case Int:
		for row, value := range column.Ints {
			if value == NullInt {
				b.markNull(row, rows)
			}
		}
		parts = append(parts, memory.NewBufferBytes(arrow.Int64Traits.CastToBytes(column.Ints)))
	case Float:
		for row, value := range column.Floats {
			if math.IsNaN(value) {
				// NaNs differ in their bits between processors, and the bytes must not.
				column.Floats[row] = math.NaN()
				b.markNull(row, rows)
			}
		}
		parts = append(parts, memory.NewBufferBytes(arrow.Float64Traits.CastToBytes(column.Floats)))
	case Bool:
		bits := make([]byte, (rows+7)/8)
		for row, value := range column.Ints {
			if value == NullInt {
				b.markNull(row, rows)
			} else if value != 0 {
				bitutil.SetBit(bits, row)
			}
		}
		parts = append(parts, memory.NewBufferBytes(bits))
	case Text:
		size := 0
		for _, value := range column.Texts {
			size += len(value)
		}
		b.offsets, b.text = append(slices.Grow(b.offsets[:0], rows+1), 0), slices.Grow(b.text[:0], size)
		for row, value := range column.Texts {
			if value == "" {
				b.markNull(row, rows)
			}
			b.text = append(b.text, value...)
			b.offsets = append(b.offsets, int32(len(b.text)))
		}
		parts = append(parts, memory.NewBufferBytes(arrow.Int32Traits.CastToBytes(b.offsets)), memory.NewBufferBytes(b.text))
	}
	if b.nulls > 0 {
		parts[0] = memory.NewBufferBytes(b.valid)
	}
	return array.MakeFromData(array.NewData(arrowTypes[column.Type], rows, parts, nil, b.nulls, 0))
}

// appendArray adds an array's values. Texts share its memory, which Go's collector owns.
func (c *Column) appendArray(values arrow.Array) {
	switch values := values.(type) {
	case *array.Int64:
		c.Ints = appendWithNulls(c.Ints, values.Int64Values(), values, NullInt)
	case *array.Float64:
		c.Floats = appendWithNulls(c.Floats, values.Float64Values(), values, math.NaN())
	case *array.Boolean:
		truths := make([]int64, values.Len())
		for row := range truths {
			if values.Value(row) {
				truths[row] = 1
			}
		}
		c.Ints = appendWithNulls(c.Ints, truths, values, NullInt)
	case *array.String:
		c.Texts = slices.Grow(c.Texts, values.Len())
		for row := range values.Len() {
			c.Texts = append(c.Texts, values.Value(row))
		}
	}
}

func appendWithNulls[T any](to, values []T, validity arrow.Array, null T) []T {
	start := len(to)
	to = append(to, values...)
	if validity.NullN() > 0 {
		for row := range values {
			if validity.IsNull(row) {
				to[start+row] = null
			}
		}
	}
	return to
}
