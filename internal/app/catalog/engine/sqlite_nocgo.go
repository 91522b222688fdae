//go:build !cgo

package engine

import (
	"context"
	"time"

	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
)

// Load needs cgo.
func Load(context.Context, []ddl.File, time.Duration) (Database, error) { return nil, ErrNoCgo }

// Dump needs cgo.
func Dump(context.Context, []DatabaseFile, time.Duration) ([]ddl.File, error) { return nil, ErrNoCgo }

// Sample needs cgo.
func Sample(context.Context, []DatabaseFile, []*Probe, time.Duration) error { return ErrNoCgo }
