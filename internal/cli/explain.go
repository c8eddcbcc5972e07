package cli

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/sweep"
)

func (a *app) explainCommand() *cobra.Command {
	var options sweep.Options
	var scenario, point int64
	command := &cobra.Command{
		Use:   "explain STUDY",
		Short: "Name the constraints that make a point infeasible, or the variables that make it unbounded",
		Long: `Explain finds a small set of rows and bounds that cannot hold together at one point.
At an unbounded point it names the variables along which the objective runs away.
A run does this for its first few such points; this command does it for any.
The scenario and the point are the numbers in the table "results".`,
		Example: `  ecosweep explain study.yaml --scenario 12
  ecosweep explain study.yaml --scenario 3 --point 40`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			study, err := a.loadStudy(command.Context(), args[0], options)
			if err != nil {
				return err
			}
			conflict, err := study.Explain(command.Context(), scenario, point)
			if err != nil {
				return err
			}
			verdict := "is not infeasible: no constraints conflict. Nor is it unbounded."
			if len(conflict.Constraints) > 0 {
				verdict = "is infeasible. These cannot hold together:\n  " + strings.Join(conflict.Constraints, "\n  ")
			}
			if len(conflict.Constraints) > 1 && conflict.Minimal {
				verdict += "\nWithout any one of them, the rest can."
			}
			if len(conflict.Constraints) == 0 {
				ray, err := study.Ray(command.Context(), scenario, point)
				if err != nil {
					return err
				}
				if ray != nil {
					verdict = describeRay(ray)
				}
			}
			_, err = fmt.Fprintf(command.OutOrStdout(), "Scenario %d, point %d %s\n", scenario, conflict.Point, verdict)
			return err
		},
	}
	a.studyFlags(command, &options)
	command.Flags().Int64Var(&scenario, "scenario", 0, "the scenario's number, from 0")
	command.Flags().Int64Var(&point, "point", 0, "the point's number in its scenario, from 0")
	return command
}

func describeRay(ray *manifest.Ray) string {
	var text strings.Builder
	fmt.Fprintf(&text, "is unbounded. No limit stops %s while these variables move together, in these proportions:", cmp.Or(ray.Goal, "the objective"))
	for _, step := range ray.Steps {
		fmt.Fprintf(&text, "\n  %s  %+.6g", step.Variable, step.Size)
	}
	return text.String() + "\nA bound on one of them, or another cost, closes this direction."
}
