package checkpoint

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
)

// Where the parts of a record's header start; the key comes first.
const (
	lengthAt    = sha256.Size
	batchSumAt  = lengthAt + 8
	headerSumAt = batchSumAt + 4
	headerSize  = headerSumAt + 4
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

type header struct {
	key      Key
	length   uint64
	batchSum uint32
}

func encodeHeader(key Key, batch []byte) []byte {
	data := append(make([]byte, 0, headerSize), key[:]...)
	data = binary.LittleEndian.AppendUint64(data, uint64(len(batch)))
	data = binary.LittleEndian.AppendUint32(data, crc32.Checksum(batch, castagnoli))
	return binary.LittleEndian.AppendUint32(data, crc32.Checksum(data, castagnoli))
}

func decodeHeader(data []byte) (h header, intact bool) {
	if crc32.Checksum(data[:headerSumAt], castagnoli) != binary.LittleEndian.Uint32(data[headerSumAt:]) {
		return header{}, false
	}
	return header{
		key:      Key(data[:lengthAt]),
		length:   binary.LittleEndian.Uint64(data[lengthAt:]),
		batchSum: binary.LittleEndian.Uint32(data[batchSumAt:]),
	}, true
}

// readRecord returns the batch of the record at offset, if that is whole and has this key.
func readRecord(file io.ReaderAt, offset int64, key Key) (batch []byte, intact bool, err error) {
	data := make([]byte, headerSize)
	if _, err := file.ReadAt(data, offset); err != nil {
		return nil, false, unlessEOF(err)
	}
	h, intact := decodeHeader(data)
	if !intact || h.key != key {
		return nil, false, nil
	}
	batch = make([]byte, h.length)
	if _, err := file.ReadAt(batch, offset+headerSize); err != nil {
		return nil, false, unlessEOF(err)
	}
	if crc32.Checksum(batch, castagnoli) != h.batchSum {
		return nil, false, nil
	}
	return batch, true, nil
}

func unlessEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
