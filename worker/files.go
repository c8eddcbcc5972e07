package worker

import (
	"context"
	"errors"

	protobuf "google.golang.org/protobuf/proto"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/proto"
)

// fetchFile asks the coordinator for a scenario's model file, piece by piece. It waits out a broker
// or a coordinator that is away. The study checks the content against its hash.
func (j *job) fetchFile(ctx context.Context, file int64) ([]byte, error) {
	var data []byte
	for {
		request, err := protobuf.Marshal(&proto.FileRequest{File: file, Offset: int64(len(data))})
		if err != nil {
			return nil, err
		}
		piece := new(proto.FilePiece)
		if err := j.worker.conn.Ask(ctx, j.study.FileSubject(j.run), request, piece); err != nil {
			j.log.Debug("cannot fetch a model file; trying again", "error", err)
			if !broker.Pause(ctx, broker.RetryDelay) {
				return nil, context.Cause(ctx)
			}
			continue
		}
		if piece.GetFailure() != "" {
			return nil, errors.New(piece.GetFailure())
		}
		if data = append(data, piece.GetData()...); piece.GetLast() {
			return data, nil
		}
	}
}
