package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/modelfile"
	"github.com/ecosweep/ecosweep/internal/testkit/studygen"
)

// A source returns the path of a study file, which it may first have to write.
type source func(*bench) (string, error)

// errNoData makes a measurement be skipped.
var errNoData = errors.New("its reference data is missing")

// shared is a case of the reference data, which is no part of the checkout.
func shared(name string) source {
	return func(b *bench) (string, error) {
		path := filepath.Join(b.shared, "cases", name, "study.yaml")
		if _, err := os.Stat(path); err != nil {
			return "", fmt.Errorf("%w: %s", errNoData, path)
		}
		return path, nil
	}
}

func example(path string) source {
	return func(*bench) (string, error) { return filepath.Abs(filepath.Join("examples", path)) }
}

// text is a study in which EXAMPLES stands for that folder of the checkout.
func text(study string) source {
	return func(b *bench) (string, error) {
		examples, err := example("")(b)
		if err != nil {
			return "", err
		}
		path := filepath.Join(b.scratch, "study.yaml")
		return path, os.WriteFile(path, []byte(strings.ReplaceAll(study, "EXAMPLES", examples)), 0o600)
	}
}

func generated(generate func() studygen.Study, scenarios int) source {
	return func(b *bench) (string, error) {
		return generate().Write(filepath.Join(b.scratch, "generated"), scenarios)
	}
}

// boundedMeasure is what frontierOf calls its second objective.
const boundedMeasure = "bounded"

// frontierOf minimises the objective of the model.lp.gz beside a study, and a variable of it.
func frontierOf(study source, variable string, levels int) source {
	return func(b *bench) (string, error) {
		path, err := study(b)
		if err != nil {
			return "", err
		}
		path = filepath.Join(filepath.Dir(path), "model.lp.gz")
		data, err := os.ReadFile(path)
		if err != nil {
			return "", err
		}
		problem, err := modelfile.Read(path, data)
		if err != nil {
			return "", err
		}
		return text(fmt.Sprintf(`
model: {kind: file, path: %q}
measures: {%[2]s: %[3]q}
analysis: {kind: frontier, objectives: [{minimize: %[4]s}, {minimize: %[2]s}], points: %[5]d}
`, path, boundedMeasure, variable, problem.Objective, levels))(b)
	}
}
