// Package launch puts together a broker, a coordinator and local slots into one run of a study,
// in the same way on a laptop and on a cluster.
package launch

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"

	"github.com/hashicorp/go-hclog"

	"github.com/ecosweep/ecosweep/coordinator"
	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/proto"
	"github.com/ecosweep/ecosweep/sweep"
	"github.com/ecosweep/ecosweep/worker"
)

// Run runs a study into a folder. It returns at once, with ran false, if that holds the result already.
func Run(ctx context.Context, study *sweep.Study, o Options) (m *manifest.Manifest, ran bool, err error) {
	folder, err := coordinator.OpenFolder(o.Out, study, o.Mode)
	if err != nil {
		return nil, false, explainFullDisk(err)
	}
	defer func() {
		if err := folder.Close(); err != nil {
			o.Log.Warn("could not tidy the output folder", "error", err)
		}
	}()
	if m := folder.Finished(); m != nil {
		return m, false, nil
	}
	if o.Name == "" {
		o.Name = defaultName(study.Name(), o.Out)
	}
	conn, err := connect(ctx, o, folder.Scratch())
	if err != nil {
		return nil, false, explainFullDisk(err)
	}
	defer conn.Close()
	o.Metrics.ReadyWhen(conn.IsConnected)
	o.Build = worker.ThisBuild()
	o.Annotate = func(dir string, m *manifest.Manifest) { writeReport(dir, m, o.Log) }

	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	if o.LocalSlots > 0 {
		defer startLocalWorker(ctx, conn, study, o.Config, func(err error) {
			if o.Broker.URL == "" || !errors.Is(err, worker.ErrWithdrawn) { // else other workers carry on
				abort(err)
			}
		})()
	}
	m, err = coordinator.Run(ctx, conn, folder, o.Config)
	return m, true, explainFullDisk(err)
}

func connect(ctx context.Context, o Options, scratch string) (*broker.Conn, error) {
	if o.Broker.URL == "" {
		return broker.Embed(scratch, o.Log.Named("broker"))
	}
	conn, err := broker.Connect(ctx, o.Broker, o.Log)
	if err != nil {
		return nil, err
	}
	other, err := conn.Status(ctx, o.Name)
	if other != nil {
		err = inputerr.Place{File: "--name"}.Errorf("a study named %s is already running, from %s; choose another name",
			o.Name, other.GetHost())
	}
	if err != nil {
		conn.Close()
		return nil, err
	}
	o.Log.Info("connected to the broker", "address", o.Broker.String(), "study", string(o.Name))
	return conn, nil
}

// startLocalWorker starts a worker like any other, but that it has no need to fetch the study.
func startLocalWorker(
	ctx context.Context, conn *broker.Conn, study *sweep.Study, run coordinator.Config, failed func(error),
) (stop func()) {
	engine := new(worker.Engine)
	config := worker.Config{
		Slots: run.LocalSlots, Local: true, Study: run.Name, Build: run.Build, Metrics: run.Metrics, Log: hclog.NewNullLogger(),
		Open: func(context.Context, func() ([]byte, error)) (worker.Solve, error) { return engine.Solver(study), nil },
	}
	if run.Log.IsDebug() {
		config.Log = run.Log.Named("worker")
	}
	// The worker ends with the study, and after its coordinator: there is nobody to hand tasks back to.
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer engine.Close()
		if err := worker.Run(ctx, conn, config); err != nil {
			failed(err)
		}
	}()
	return func() {
		cancel()
		<-done
	}
}

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9_-]+`)

// defaultName differs between output folders, and is the same when a folder is resumed.
func defaultName(study, out string) proto.Study {
	const hashBytes, longestStem = 4, 40
	host, _ := os.Hostname() // without it, the folder alone tells runs apart
	if absolute, err := filepath.Abs(out); err == nil {
		out = absolute
	}
	hash := sha256.Sum256([]byte(host + "\x00" + out))
	stem := strings.Trim(unsafeInName.ReplaceAllString(study, "-"), "-")
	return proto.Study(fmt.Sprintf("%s-%x", cmp.Or(stem[:min(len(stem), longestStem)], "study"), hash[:hashBytes]))
}

func explainFullDisk(err error) error {
	if errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) || errors.Is(err, syscall.EFBIG) {
		return fmt.Errorf("the disk is full, or a quota is used up; make room, then resume: %w", err)
	}
	return err
}

// Failure says what is wrong with a finished result: points in error, or an audit that disagrees.
func Failure(m *manifest.Manifest) error {
	var problems []error
	if failed := m.Counts["error"]; failed > 0 {
		problems = append(problems, fmt.Errorf("%d of %d points ended in error; the column `message` of `results` says why", failed, m.Points))
	}
	if m.Audit != nil && len(m.Audit.Disagreements) > 0 {
		problems = append(problems, fmt.Errorf("the audit disagrees on %d of %d points; %s lists them",
			len(m.Audit.Disagreements), m.Audit.Checked, manifest.FileName))
	}
	return errors.Join(problems...)
}
