package cli

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/ecosweep/ecosweep/internal/analysis/kinds"
	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/modelfile"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

func (a *app) resolveCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "resolve STUDY",
		Short:             "Print a study as JSON, with its defaults written out",
		Example:           "  ecosweep resolve study.yaml > study.json",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeStudy,
		RunE: func(command *cobra.Command, args []string) error {
			spec, err := readSpec(args[0])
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
		Long: `Print an object for each scenario, in order, with the value of each parameter. The model is not
read, so a script can export a model file for each scenario from these.`,
		Example: `  ecosweep scenarios study.yaml
  ecosweep scenarios study.yaml --summary`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeStudy,
		RunE: func(command *cobra.Command, args []string) error {
			list, err := listScenarios(args[0])
			if err != nil {
				return err
			}
			if summary {
				return list.writeSummary(command.Context(), command.OutOrStdout())
			}
			return list.write(command.Context(), command.OutOrStdout())
		},
	}
	command.Flags().BoolVar(&summary, "summary", false, "print the number of scenarios, and a few levels that span each parameter")
	return command
}

func readSpec(path string) (*studyfile.Spec, error) {
	text, err := spreadsheet.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return studyfile.Parse(path, text, kinds.Formats()...)
}

// scenarioList is a design with the names of its parameters.
type scenarioList struct {
	design.Design
	names []string
}

func listScenarios(path string) (list scenarioList, err error) {
	spec, err := readSpec(path)
	if err != nil {
		return list, err
	}
	scenarios := spec.Scenarios
	if scenarios == nil {
		return list, inputerr.Place{File: path}.Errorf("the study has no `scenarios`")
	}
	var table []byte
	if scenarios.Design == design.Table {
		file := scenarios.Path.Value
		if !filepath.IsAbs(file) {
			file = filepath.Join(filepath.Dir(path), file)
		}
		if table, err = spreadsheet.ReadFile(file); err != nil {
			return list, err
		}
	}
	if scenarios.Design == design.Files {
		if scenarios.FileLabels, err = modelfile.Find(filepath.Dir(path), scenarios.Path.Value); err != nil {
			return list, scenarios.Path.Place.Errorf("%v", err)
		}
	}
	list.Design, err = scenarios.Open(table)
	for _, parameter := range scenarios.Vary {
		list.names = append(list.names, parameter.Name.Value)
	}
	return list, err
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
