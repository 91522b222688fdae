package linqpgx

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jackc/pgx/v5"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// In the modes for PgBouncer, pgx does not ask the server for the types of parameters, and takes all bytes
// for a bytea. But a Valuer may give text, JSON or a UUID as bytes. This file sends those as any other mode would.

func (k *knowledge) guessesTypes() bool {
	return k.mode == pgx.QueryExecModeSimpleProtocol || k.mode == pgx.QueryExecModeExec
}

var errZeroByte = errors.New("cannot send text with a zero byte in it")

// typed returns the arguments of r, in a form that is right whether or not pgx knows their types.
func (l link) typed(ctx context.Context, r driver.Request) ([]any, error) {
	if !l.guessesTypes() {
		return r.Args, nil
	}
	args := slices.Clone(r.Args)
	var types []uint32
	for i, arg := range args {
		if text, ok := arg.(string); ok && strings.Contains(text, "\x00") { // it would end the statement
			return nil, errZeroByte
		}
		content, ok := arg.([]byte)
		if !ok || content == nil {
			continue
		}
		if isSameToAllTypes(content) {
			args[i] = string(content)
			continue
		}
		var err error
		if types == nil {
			if types, err = l.parameterTypes(ctx, r.SQL); err != nil {
				return nil, err
			}
		}
		text, err := l.types.Encode(types[i], pgx.TextFormatCode, content, []byte{})
		if err == nil && slices.Contains(text, 0) {
			err = errZeroByte
		}
		if err != nil {
			return nil, fmt.Errorf("argument %d: %w", i+1, err)
		}
		args[i] = string(text)
	}
	return args, nil
}

// isSameToAllTypes reports whether bytes, sent as text, stand for themselves.
func isSameToAllTypes(content []byte) bool {
	const uuidSize = 16
	return len(content) != uuidSize && utf8.Valid(content) && !slices.Contains(content, '\\') && !slices.Contains(content, 0)
}

// parameterTypes asks the server, in one exchange that leaves no named statement, so any pooler lets it pass.
func (l link) parameterTypes(ctx context.Context, text string) ([]uint32, error) {
	if err := l.checkOpen(ctx); err != nil {
		return nil, err
	}
	description, err := l.pg.Prepare(ctx, "", text, nil)
	if err != nil {
		return nil, err
	}
	return description.ParamOIDs, nil
}
