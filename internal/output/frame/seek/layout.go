package seek

import (
	"encoding/binary"

	flatbuffers "github.com/google/flatbuffers/go"
)

// From Arrow's File.fbs and Message.fbs, whose Go code is internal to Arrow: the numbers of
// fields in their tables, and the sizes of structs and of the framing around them.
const (
	footerRecordBatches = 3
	messageHeader       = 2
	batchLength         = 0
	batchBuffers        = 2
	batchCompression    = 3

	blockSize   = 24 // offset, metadata length, body length
	bufferSize  = 16 // offset, length
	trailerSize = 10 // the footer's length, and "ARROW1"
	prefixSize  = 8  // a continuation mark, and the message's length
)

// extent is a stretch of the file.
type extent struct{ offset, length int64 }

// record says where the buffers of some rows are: for each column its validity bits,
// then its numbers, or the offsets and the bytes of its texts.
type record struct {
	rows    Span
	buffers []extent
}

func (t *Table) locateRecords(buffers int) {
	defer func() {
		if cause := recover(); cause != nil { // flatbuffers does not check its offsets
			t.fail(cause)
		}
	}()
	info, err := t.file.Stat()
	if err != nil {
		t.fail(err)
		return
	}
	t.size = info.Size()
	whole := extent{0, t.size}
	footerSize := int64(binary.LittleEndian.Uint32(t.read(nil, whole, t.size-trailerSize, trailerSize)))
	footer := rootTable(t.read(nil, whole, t.size-trailerSize-footerSize, footerSize))
	for _, block := range structs(footer, footerRecordBatches, blockSize) {
		offset, metadataSize := flatbuffers.GetInt64(block), int64(flatbuffers.GetInt32(block[8:]))
		batch := rootTable(t.read(nil, whole, offset+prefixSize, metadataSize-prefixSize))
		batch.Union(&batch, flatbuffers.UOffsetT(batch.Offset(slot(messageHeader))))
		r := record{rows: Span{t.Rows, t.Rows + batch.GetInt64Slot(slot(batchLength), 0)}}
		for _, buffer := range structs(batch, batchBuffers, bufferSize) {
			r.buffers = append(r.buffers, extent{offset + metadataSize + flatbuffers.GetInt64(buffer), flatbuffers.GetInt64(buffer[8:])})
		}
		if len(r.buffers) != buffers || r.rows.Len() < 0 || r.rows.To > 8*t.size || batch.Offset(slot(batchCompression)) != 0 {
			t.fail("its records are not as ecosweep writes them")
			return
		}
		t.records, t.Rows = append(t.records, r), r.rows.To
	}
}

func rootTable(data []byte) flatbuffers.Table {
	return flatbuffers.Table{Bytes: data, Pos: flatbuffers.GetUOffsetT(data)}
}

func slot(field int) flatbuffers.VOffsetT {
	return flatbuffers.VOffsetT((flatbuffers.VtableMetadataFields + field) * flatbuffers.SizeVOffsetT)
}

func structs(table flatbuffers.Table, field, size int) (items [][]byte) {
	at := flatbuffers.UOffsetT(table.Offset(slot(field)))
	if at == 0 {
		return nil
	}
	data := table.Bytes[table.Vector(at):]
	for i := range table.VectorLen(at) {
		items = append(items, data[i*size:(i+1)*size])
	}
	return items
}
