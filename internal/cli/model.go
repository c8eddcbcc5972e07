package cli

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ecosweep/ecosweep/internal/input/modelfile"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/sweep"
)

func (a *app) modelCommand() *cobra.Command {
	var options sweep.Options
	var scenario, point int64
	var format, output string
	command := &cobra.Command{
		Use:   "model STUDY",
		Short: "Write one scenario's problem as an LP or MPS file",
		Long: `Model writes the problem of one scenario, with the study's overrides and constraints,
to debug it or to try another solver. The objective is what the analysis optimises first:
a frontier's first objective, the weighted sum of a draw, or the follower's objective.
With --point it has that point's limits, weights or leader choice.`,
		Example: `  ecosweep model study.yaml --scenario 3 > scenario3.lp
  ecosweep model study.yaml --scenario 3 --point 40 -o point.mps`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			write := modelfile.WriteLP
			switch cmp.Or(strings.ToLower(format), modelfile.Format(output), modelfile.LP) {
			case modelfile.LP:
			case modelfile.MPS:
				write = modelfile.WriteMPS
			default:
				return usagef("unknown format %q: use lp or mps", format)
			}
			study, err := a.loadStudy(command.Context(), args[0], options)
			if err != nil {
				return err
			}
			if err := refuseOwnInput(study, args[0], output); err != nil {
				return err
			}
			if !command.Flags().Changed("point") {
				point = sweep.NoPoint
			}
			problem, err := study.Problem(command.Context(), scenario, point)
			if err != nil {
				return err
			}
			if output == "" || output == "-" {
				return write(command.OutOrStdout(), problem)
			}
			var text bytes.Buffer
			if err := write(&text, problem); err != nil {
				return err
			}
			return writeModelFile(output, text.Bytes())
		},
	}
	a.studyFlags(command, &options)
	flags := command.Flags()
	flags.Int64Var(&scenario, "scenario", 0, "the scenario's `number`, from 0")
	flags.Int64Var(&point, "point", 0, "the point's `number` in its scenario, from 0")
	flags.StringVar(&format, "format", "", "`format`: lp or mps (default: by the ending of -o, else lp)")
	flags.StringVarP(&output, "output", "o", "", "`file` to write instead of standard output; gzipped if it ends in .gz")
	completeWords(command, "format", modelfile.LP, modelfile.MPS)
	return command
}

// refuseOwnInput keeps `-o model.lp` from replacing the file that the study reads.
func refuseOwnInput(study *sweep.Study, studyPath, output string) error {
	target, err := os.Stat(output)
	if err != nil {
		return nil
	}
	inputs := []string{studyPath}
	for name := range study.Identity().Inputs {
		if !filepath.IsAbs(name) {
			name = filepath.Join(filepath.Dir(studyPath), name)
		}
		inputs = append(inputs, name)
	}
	for _, path := range inputs {
		if input, err := os.Stat(path); err == nil && os.SameFile(input, target) {
			return inputerr.Place{File: output}.Errorf("the study reads this file, so it will not be overwritten")
		}
	}
	return nil
}

func writeModelFile(path string, text []byte) error {
	if strings.HasSuffix(strings.ToLower(path), ".gz") {
		var packed bytes.Buffer
		zipper := gzip.NewWriter(&packed)
		_, err := zipper.Write(text)
		if err := errors.Join(err, zipper.Close()); err != nil {
			return err
		}
		text = packed.Bytes()
	}
	return os.WriteFile(path, text, 0o666)
}
