package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/internal/cluster/launch"
	"github.com/ecosweep/ecosweep/sweep"
	"github.com/ecosweep/ecosweep/worker"
)

// workerConnectTimeout lets a scheduler start workers before their broker.
const workerConnectTimeout = 2 * time.Minute

var errInputEnded = errors.New("standard input has ended")

func (a *app) workerCommand() *cobra.Command {
	var address broker.Address
	var config worker.Config
	var metricsAddress string
	var watchStdin bool
	command := &cobra.Command{
		Use:   "worker --nats URL",
		Short: "Solve tasks for the studies on a broker",
		Long: `Solve tasks for the studies on a broker, taking turns between them. A worker needs no files:
each study and its tables come through the broker. Workers may join and leave at any time.

On SIGINT or SIGTERM it hands its tasks back and exits with status 130 or 143.`,
		Example: `  ecosweep worker --nats nats://127.0.0.1:4222
  ecosweep worker --nats nats://broker:4222 --token-file token.txt --study tolls --idle-exit 10m`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(command *cobra.Command, _ []string) error {
			ctx, stop := context.WithCancelCause(command.Context())
			defer stop(nil)
			if watchStdin {
				go func() {
					_, _ = io.Copy(io.Discard, command.InOrStdin()) // a broken input has ended too
					stop(errInputEnded)
				}()
			}
			if err := a.work(ctx, address, config, metricsAddress); !errors.Is(err, errInputEnded) {
				return err
			}
			return nil
		},
	}
	flags := command.Flags()
	flags.IntVar(&config.Slots, "slots", launch.CPUs(), "tasks to solve at once; the default is the CPUs allowed")
	flags.StringVar((*string)(&config.Study), "study", "", "serve only the run with this --`name`, and exit when it finishes or is cancelled")
	flags.DurationVar(&config.IdleExit, "idle-exit", 0, "exit after this long with no task or, with --study, with that study absent")
	flags.BoolVar(&watchStdin, "watch-stdin", false, "hand the tasks back and exit with status 0 when standard input ends, as under srun or ssh")
	metricsFlag(command, &metricsAddress)
	addressFlags(command, &address, workerConnectTimeout)
	must(command.MarkFlagRequired("nats"))
	return command
}

func (a *app) work(ctx context.Context, address broker.Address, config worker.Config, metricsAddress string) (err error) {
	if config.IdleExit < 0 {
		err = usagef("--idle-exit cannot be negative")
	}
	if err = errors.Join(err, launch.CheckSlots("--slots", config.Slots, 1), checkStudyName(config.Study)); err != nil {
		return err
	}
	if config.Metrics, err = a.serveMetrics(metricsAddress); err != nil {
		return err
	}
	defer config.Metrics.Close()
	conn, err := broker.Connect(ctx, address, a.log)
	if err != nil {
		return err
	}
	defer conn.Close()
	config.Metrics.ReadyWhen(conn.IsConnected)
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	defer conn.OnDenial(stop)()

	engine := new(worker.Engine)
	defer engine.Close()
	config.Build, config.Release, config.Log = worker.ThisBuild(), engine.Release, a.log
	config.OpenWith = func(ctx context.Context, bundle []byte, fetch sweep.Fetch) (worker.Solve, error) {
		study, err := sweep.OpenWith(ctx, bundle, a.kinds, fetch)
		if errors.Is(err, sweep.ErrUnknownKind) {
			return nil, fmt.Errorf("%w; start the workers from the same program as the run", err)
		}
		return engine.Solver(study), err
	}
	a.log.Info("ready for studies", "broker", address.String(), "slots", config.Slots, "version", config.Build.GetTool())
	return worker.Run(ctx, conn, config)
}
