// Package analysis is the contract between package sweep and the kinds of analysis below it, with
// the tools that they share. Plan runs on the coordinator, with a Planner, and asks for steps;
// Solve runs on a worker, with a Scenario, and answers one.
package analysis

import (
	"context"

	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// Analysis is what is done in every scenario. After Shape it must be safe for concurrent use.
type Analysis interface {
	// Shape describes the analysis, given the study's typical instance. It is called once, first.
	Shape(typical *instance.Instance) (Shape, error)
	// Check refuses an instance on which the analysis cannot run.
	Check(in *instance.Instance) error
	// Plan asks for a scenario's steps, in as many rounds as it likes, and records the points in order.
	// Which steps it asks for may depend on the study and on earlier answers, and on nothing else.
	// A step that was lost, or whose model cannot be built, is answered by unsolved points alone.
	Plan(ctx context.Context, run *Planner) error
	// Solve answers one of Plan's steps, or an audit of one point.
	Solve(ctx context.Context, scenario *Scenario, work *proto.Work) (*Answers, error)
	// Problem states what is solved at one point, for `explain`.
	Problem(ctx context.Context, scenario *Scenario, spot *proto.Spot) (Subproblem, error)
}

// Shape is all that the rest of the program knows of an analysis.
type Shape struct {
	// Analysis goes into the manifest. Its ScenarioOutcome is required; Kind and Frontier are filled in.
	manifest.Analysis
	// Summary is the analysis in a line, for `check`.
	Summary string
	// Unit is that of the objective.
	Unit string
	// Points is the number of points in a scenario, or 0 if only solving tells.
	Points int64
	// Effort is about how many points' work a scenario is. With 0, a task is never more than a step.
	Effort int64
	// Coordinates are the columns that say which point a row of `results` is. Any choices come first.
	Coordinates []frame.Field
	// Extras are columns of numbers after `objective`, filled from Point.Extras.
	Extras []frame.Field
	// Filter are the goals on which the table `frontier` is filtered; none for no such table.
	// They get columns among the measures, as do the Reported goals.
	Filter, Reported []*Goal
	// FrontierColumns end that table. Planner.RecordOnFrontier fills them.
	FrontierColumns []frame.Field
	// Tables are the analysis's own, which Planner.Append fills. Each must be named in Kind.Tables.
	Tables []record.Table
	// Claim, if any, is what a run proves unless a plan doubts it. The manifest says whether it did.
	Claim string
	// Warnings are about keys that are valid but can hardly be meant.
	Warnings []string
}

// Subproblem is one point's problem: an instance, what is minimised, and further rows.
type Subproblem struct {
	*instance.Instance
	Objective models.Expr
	Sign      float64 // turns the objective into the user's sense
	Limits    []models.Row
	// Later are further goals that make the point unbounded if they are.
	Later []LaterGoal
}

// LaterGoal is something that a point minimises besides its objective.
type LaterGoal struct {
	Name      string
	Objective models.Expr
	// AmongOptima says that it is minimised only over the optima of the point's objective.
	AmongOptima bool
}

// Placer is an analysis whose points have values that their number alone does not tell.
type Placer interface {
	// Place finds the values of a point's Spot without a run.
	Place(ctx context.Context, run *Planner, point int64) ([]float64, error)
}

// Prober is an analysis that must build more instances than Check sees, to know that it can run.
type Prober interface {
	// Probe gets the first scenario, without a solver.
	Probe(ctx context.Context, scenario *Scenario) error
}

// Locator is an analysis whose points are not placed by their coordinates, as they are by default.
type Locator interface {
	// Locate gives the values of the Spot of a row of `results`. A choice that is text comes as its position in its list.
	Locate(coordinates []float64, p record.Point) []float64
}

// Staged is an analysis that optimises more at a point than its objective.
type Staged interface {
	// Stages are an optimal point's values in the order in which they were optimised, for an audit to compare.
	Stages(p record.Point) []Stage
}

// Stage is one of the values optimised at a point.
type Stage struct {
	Name  string
	Value float64
	// Steep says that the least room in this value may buy much of the next.
	Steep bool
	// Leeway is the relative difference that two right answers may have, if it is more than usual.
	Leeway float64
}
