package rpc

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
)

const maxFrame = 256 << 20

var errHeader = errors.New("a message has no valid Content-Length header")

// readFrame returns the body of the next message. After errHeader the stream
// is still usable: the lost body runs into the next header's line, so the
// header is looked for anywhere in a line.
func readFrame(in *bufio.Reader) ([]byte, error) {
	const name = "content-length:"
	length := -1
	started := false
	for {
		line, err := in.ReadBytes('\n')
		if err != nil {
			return nil, err
		}
		line = bytes.ToLower(bytes.TrimSpace(line))
		if len(line) == 0 && started {
			break
		}
		started = started || len(line) > 0
		if i := bytes.LastIndex(line, []byte(name)); i >= 0 {
			if length, err = strconv.Atoi(string(bytes.TrimSpace(line[i+len(name):]))); err != nil {
				length = -1
			}
		}
	}
	if length < 0 || length > maxFrame {
		return nil, errHeader
	}
	body := make([]byte, length)
	if _, err := io.ReadFull(in, body); err != nil {
		return nil, err
	}
	return body, nil
}

func frame(body []byte) []byte {
	return append(fmt.Appendf(make([]byte, 0, len(body)+32), "Content-Length: %d\r\n\r\n", len(body)), body...)
}
