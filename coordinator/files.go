package coordinator

import (
	"errors"
	"io"
	"strings"

	"github.com/nats-io/nats.go"
	protobuf "google.golang.org/protobuf/proto"

	"github.com/ecosweep/ecosweep/proto"
)

// maxFilePiece keeps a large file from holding up the other messages on the connection.
const maxFilePiece = 512 << 10

// serveFile answers a worker with a piece of a scenario's model file, straight from the disk. Each
// file is read about once, so a copy on the broker would only take its storage.
func (d *dispatcher) serveFile(message *nats.Msg) {
	request := new(proto.FileRequest)
	if d.readFileAt == nil || protobuf.Unmarshal(message.Data, request) != nil {
		return
	}
	data := make([]byte, min(maxFilePiece, d.conn.MaxPayload()/2))
	count, err := d.readFileAt(request.GetFile(), data, request.GetOffset())
	piece := &proto.FilePiece{Data: data[:count], Last: errors.Is(err, io.EOF)}
	if err != nil && !piece.Last {
		piece.Failure = strings.ToValidUTF8(err.Error(), "?")
	}
	d.conn.Send(message.Reply, piece)
}
