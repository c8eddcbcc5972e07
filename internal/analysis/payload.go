package analysis

import (
	"fmt"
	"math"

	"github.com/fxamacker/cbor/v2"
)

// The options are fixed and valid, so neither call can fail.
var (
	packer, _   = cbor.CoreDetEncOptions().EncMode()
	unpacker, _ = cbor.DecOptions{MaxArrayElements: math.MaxInt32}.DecMode()
)

// Pack encodes a struct of numbers, texts and slices as a payload. It is CBOR, which keeps every bit of
// a number and gives equal values equal bytes, as a checkpoint finds an answer by the hash of its task.
// The fields' names are part of those bytes.
func Pack(value any) []byte {
	payload, err := packer.Marshal(value)
	if err != nil {
		panic(fmt.Sprintf("a %T cannot be a payload: %v", value, err))
	}
	return payload
}

// Unpack decodes a payload. An empty one, as of a step that was lost, gives the zero value.
func Unpack[T any](payload []byte) (value T, err error) {
	if len(payload) == 0 {
		return value, nil
	}
	if err := unpacker.Unmarshal(payload, &value); err != nil {
		return value, fmt.Errorf("a payload is not in this version's form: %w", err)
	}
	return value, nil
}
