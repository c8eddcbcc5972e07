// Package file is the model of a user's own LP or MILP, given as a CPLEX LP or MPS file.
package file

import (
	"github.com/ecosweep/ecosweep/internal/input/modelfile"
	"github.com/ecosweep/ecosweep/models"
)

// Kind describes the model `file`. Its measures are the file's objectives: every N row of an MPS
// file, and the objective of an LP file under its name, or as `obj` if it has none.
func Kind() *models.Kind {
	return &models.Kind{Name: "file", Read: modelfile.Read}
}
