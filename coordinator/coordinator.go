// Package coordinator runs a study: it publishes its tasks, collects and checkpoints their batches,
// and writes the output folder. It knows nothing of how a task is solved.
//
// A study asks for the same work in the same order every time it runs. So a run resumes by starting
// again from the beginning, with the work that is in the checkpoint answered from there.
package coordinator

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/internal/cluster/metrics"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/version"
	"github.com/ecosweep/ecosweep/proto"
	"github.com/ecosweep/ecosweep/sweep"
)

// DefaultAckWait is the usual Config.AckWait.
const DefaultAckWait = 10 * time.Second

// ErrCancelled says that a user cancelled the run through the broker.
var ErrCancelled = errors.New("the study was cancelled")

// Config says how a study is run. Nothing in it changes the tables.
type Config struct {
	// Name is the study's name on the broker.
	Name proto.Study
	// Build is what a worker must match to serve the study.
	Build *proto.Build
	// LocalSlots are known to be coming, before any worker has said that it is there.
	LocalSlots int
	// Replicas is how many brokers of a cluster hold the queue. 0 means 1.
	Replicas int
	// AckWait is how long a worker may be silent before its task goes to another. It does not
	// limit a solve. 0 means DefaultAckWait.
	AckWait time.Duration
	// WorkerTimeout, if set, ends the run when its tasks have had no worker for so long.
	WorkerTimeout time.Duration
	// Command is recorded in the manifest.
	Command string
	// Progress, if set, is called from any goroutine with the points done and their total, 0 if unknown.
	Progress func(done, total int64)
	// Solved, if set, is called from any goroutine when a task is solved, before Progress counts it.
	// Whatever Progress counted before the first call came from the checkpoint.
	Solved func()
	// Longest, if set, is called from any goroutine, about once a second, with the scenarios that have run for longest.
	Longest func([]*proto.Running)
	// Annotate, if set, may add files to the folder of finished tables before they are put in place.
	Annotate func(dir string, m *manifest.Manifest)
	// Metrics may be nil.
	Metrics *metrics.Server
	Log     hclog.Logger
}

// Run runs the study that the folder was opened for, and returns the manifest that it wrote there.
// However it ends, it clears the study from the broker if it can, and leaves the folder resumable.
func Run(ctx context.Context, conn *broker.Conn, folder *Folder, config Config) (*manifest.Manifest, error) {
	started := time.Now()
	bundle := folder.study.Bundle()
	journal, err := folder.begin(bundle)
	if err != nil {
		return nil, err
	}
	defer func() { _ = journal.Close() }() // its records carry checksums

	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	d := newDispatcher(conn, journal, config, abort)
	d.readFileAt = folder.study.ReadFileAt
	var findings *manifest.Findings
	err = d.serve(ctx, bundle, func() (err error) {
		findings, err = folder.study.Run(ctx, d, folder.staging(), d.setProgress)
		return err
	})
	if err != nil {
		if syncErr := journal.Sync(); syncErr != nil {
			config.Log.Warn("the last results may not have reached the disk", "error", syncErr)
		}
		return nil, err
	}

	m := describe(folder.study, findings, config.Command, started)
	d.tally.record(m)
	recordBuilds(m, folder.earlierBuilds)
	if config.Annotate != nil {
		config.Annotate(folder.staging(), m)
	}
	if err := folder.publish(m); err != nil {
		return nil, fmt.Errorf("writing the output folder: %w", err)
	}
	return m, nil
}

func describe(study *sweep.Study, findings *manifest.Findings, command string, started time.Time) *manifest.Manifest {
	finished := time.Now()
	return &manifest.Manifest{
		FormatVersion: manifest.FormatVersion,
		Complete:      true,
		ToolVersion:   version.String(),
		Name:          study.Name(),
		Command:       command,
		Findings:      *findings,
		Timings: manifest.Timings{
			Started: started.UTC(), Finished: finished.UTC(), WallSeconds: finished.Sub(started).Seconds(),
		},
	}
}
