package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ecosweep/ecosweep/internal/cluster/broker"
	"github.com/ecosweep/ecosweep/proto"
)

func (a *app) cancelCommand() *cobra.Command {
	var address broker.Address
	command := &cobra.Command{
		Use:   "cancel NAME --nats URL",
		Short: "End a study on a broker",
		Long: `End a study and clear it from the broker. "status" lists the names.

Its workers drop their tasks, and its coordinator exits with status 1. What was solved stays in
the output folder, so "run --resume" can still finish the study.`,
		Example:           "  ecosweep cancel tolls --nats nats://127.0.0.1:4222",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(command *cobra.Command, args []string) error {
			outcome, err := a.cancelStudy(command.Context(), address, proto.Study(args[0]))
			if err == nil {
				_, err = fmt.Fprintln(command.OutOrStdout(), outcome)
			}
			return err
		},
	}
	addressFlags(command, &address, queryTimeout)
	must(command.MarkFlagRequired("nats"))
	return command
}

func (a *app) cancelStudy(ctx context.Context, address broker.Address, study proto.Study) (outcome string, err error) {
	if !study.Valid() {
		return "", noSuchStudy(string(study), nil)
	}
	conn, err := broker.Connect(ctx, address, a.log)
	if err != nil {
		return "", err
	}
	defer conn.Close()
	answered, err := conn.Cancel(ctx, study)
	switch {
	case errors.Is(err, broker.ErrNoStudy):
		names, _ := conn.Names(ctx) // they are only for a suggestion
		return "", noSuchStudy(string(study), names)
	case answered:
		return fmt.Sprintf("Cancelled %s.", study), err
	}
	return fmt.Sprintf("Cleared %s from the broker. Its coordinator did not answer; if that is only cut off, it will put the study back.", study), err
}
