package cli

import (
	"errors"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/ecosweep/ecosweep/coordinator"
	"github.com/ecosweep/ecosweep/internal/cluster/launch"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/sweep"
)

const (
	// minAckWait is the least at which a busy machine's signs of life still arrive in time.
	minAckWait = time.Second
	// maxReplicas is JetStream's own limit.
	maxReplicas = 5
)

type runFlags struct {
	study          sweep.Options
	launch         launch.Options
	resume, force  bool
	metricsAddress string
}

func (a *app) runCommand() *cobra.Command {
	var f runFlags
	command := &cobra.Command{
		Use:   "run STUDY --out DIR",
		Short: "Run a study",
		Long: `Run a study, and write its tables, manifest.json and report.html into a folder.

With no --nats it needs no server and opens no port. With --nats, every "ecosweep worker" on that
broker helps. The tables are the same bytes either way.

Each result is checkpointed as it arrives. After any stop, --resume goes on from there. It also
reuses the points solved so far when "samples" or "draws" has been raised.`,
		Example: `  ecosweep run study.yaml --out results
  ecosweep run study.yaml --out low-interest --set interest=0.02
  ecosweep run study.yaml --out results --resume --nats nats://broker:4222 --workers 0`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error { return a.run(command, args[0], &f) },
	}
	flags, o := command.Flags(), &f.launch
	flags.StringVarP(&o.Out, "out", "o", "", "output `folder`")
	flags.IntVar(&o.LocalSlots, "workers", launch.CPUs(), "local solver slots, 0 for remote workers only; the default is the CPUs allowed")
	flags.BoolVar(&f.resume, "resume", false, "go on from the folder's checkpoint; safe on an empty or a finished folder")
	flags.BoolVar(&f.force, "force", false, "replace an earlier result in the folder")
	a.studyFlags(command, &f.study)
	flags.IntVar(&f.study.Audit, "audit", 0, "solve `N` sampled points again, cold and with presolve off, and compare")
	flags.BoolVar(&f.study.Plain, "plain", false, "turn every fast path off")
	flags.StringVar((*string)(&o.Name), "name", "", "the study's `name` on the broker; the default comes from the study and the folder")
	flags.IntVar(&o.Replicas, "replicas", 1, "brokers of a cluster that hold the queue")
	flags.DurationVar(&o.AckWait, "ack-wait", coordinator.DefaultAckWait, "how long a worker may be silent before another gets its task")
	flags.DurationVar(&o.WorkerTimeout, "worker-timeout", 0, "give up, keeping the checkpoint, after this long without any worker")
	flags.BoolVar(&a.attached, "attached", false, "for a program that drives the run: report progress as JSON, and stop when standard input closes")
	metricsFlag(command, &f.metricsAddress)
	addressFlags(command, &o.Broker, launch.ConnectTimeout)
	must(command.MarkFlagRequired("out"))
	must(command.MarkFlagDirname("out"))
	return command
}

func (f *runFlags) check() error {
	o := &f.launch
	problems := []error{o.Check("--out", "--workers", "--nats"), checkStudyName(o.Name)}
	require := func(holds bool, format string, args ...any) {
		if !holds {
			problems = append(problems, usagef(format, args...))
		}
	}
	require(!f.resume || !f.force, "--resume keeps an earlier run and --force deletes it; choose one")
	require(f.study.Audit >= 0, "--audit cannot be negative")
	require(o.AckWait >= minAckWait, "--ack-wait must be at least %s", minAckWait)
	require(o.WorkerTimeout >= 0, "--worker-timeout cannot be negative")
	require(o.Replicas >= 1 && o.Replicas <= maxReplicas, "--replicas must be from 1 to %d", maxReplicas)
	require(o.Replicas <= 1 || o.Broker.URL != "", "--replicas needs a cluster of brokers, given by --nats")
	return errors.Join(problems...)
}

func (a *app) run(command *cobra.Command, path string, f *runFlags) error {
	if err := f.check(); err != nil {
		return err
	}
	ctx, o := a.untilDetached(command), f.launch
	o.Mode, o.Command = launch.Mode(f.resume, f.force), reproduceCommand(command, path)
	var err error
	if o.Metrics, err = a.serveMetrics(f.metricsAddress); err != nil {
		return err
	}
	defer o.Metrics.Close()
	study, err := a.loadStudy(ctx, path, f.study)
	if err != nil {
		return err
	}

	progress := a.showProgress(command.ErrOrStderr())
	o.Log, o.Progress, o.Longest = progress.log, progress.set, progress.setLongest
	o.Solved = progress.endReplay
	m, ran, err := launch.Run(ctx, study, o)
	progress.finish()
	if inputerr.Is(err) {
		return err
	} else if err != nil {
		return advised{err, "What was solved is kept. To go on:\n  " + a.resumeCommand(command, path)}
	}
	if !ran {
		a.log.Info("the folder already holds this study's result; nothing to do")
	}
	for _, warning := range m.Warnings {
		if !slices.Contains(study.Warnings(), warning) {
			a.log.Warn(warning)
		}
	}
	launch.Summarise(command.OutOrStdout(), o.Out, m, a.log)
	return launch.Failure(m)
}
