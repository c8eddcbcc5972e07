package cli

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/ecosweep/ecosweep/internal/analysis/kinds"
	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/sweep"
)

func (a *app) resolveCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "resolve STUDY",
		Short:             "Print a study as JSON, with its defaults written out",
		Long:              "Print a study as JSON, with its defaults written out. The model's files need not exist.",
		Example:           "  ecosweep resolve study.yaml > study.json",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeStudy,
		RunE: func(command *cobra.Command, args []string) error {
			text, err := spreadsheet.ReadFile(args[0])
			if err != nil {
				return err
			}
			spec, err := studyfile.Parse(args[0], text, kinds.Formats()...)
			if err != nil {
				return err
			}
			_, err = fmt.Fprintf(command.OutOrStdout(), "%s\n", spec.JSON())
			return err
		},
	}
}

func (a *app) scenariosCommand() *cobra.Command {
	var summary bool
	command := &cobra.Command{
		Use:   "scenarios STUDY",
		Short: "Print each scenario's values, as lines of JSON",
		Long: `Print an object for each scenario, in order, with the value of each parameter. The model is read
only for an entry with "each", so a script can export a model file for each scenario from these.`,
		Example: `  ecosweep scenarios study.yaml
  ecosweep scenarios study.yaml --summary`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeStudy,
		RunE: func(command *cobra.Command, args []string) error {
			scenarios, names, err := sweep.LoadDesign(command.Context(), args[0], a.kinds)
			if err != nil {
				return err
			}
			list := scenarioList{scenarios, names}
			if summary {
				return list.writeSummary(command.Context(), command.OutOrStdout())
			}
			return list.write(command.Context(), command.OutOrStdout())
		},
	}
	command.Flags().BoolVar(&summary, "summary", false, "print the number of scenarios, and a few levels that span each parameter")
	return command
}

// scenarioList is a design with the names of its parameters.
type scenarioList struct {
	design.Design
	names []string
}

func (l scenarioList) forEach(ctx context.Context, visit func(values []spreadsheet.Value) error) error {
	values := make([]spreadsheet.Value, len(l.names))
	for index := range l.Len() {
		if err := ctx.Err(); err != nil {
			return err
		}
		l.At(index, values)
		if err := visit(values); err != nil {
			return err
		}
	}
	return nil
}

func (l scenarioList) write(ctx context.Context, to io.Writer) error {
	buffered := bufio.NewWriter(to)
	encoder, row, isText := json.NewEncoder(buffered), map[string]any{}, make([]bool, len(l.names))
	for i := range isText {
		isText[i] = l.IsText(i)
	}
	err := l.forEach(ctx, func(values []spreadsheet.Value) error {
		for i, value := range values {
			row[l.names[i]] = value.Number
			if isText[i] {
				row[l.names[i]] = value.String()
			}
		}
		return encoder.Encode(row)
	})
	if err != nil {
		return err
	}
	return buffered.Flush()
}
