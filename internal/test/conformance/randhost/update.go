package randhost

import "fmt"

// update returns the lambda of an Update, which changes its row in several steps and through aliases.
func (g *generator) update() string {
	return g.lambda("*Sample)", func(r string) string {
		u := &updater{generator: g, row: r, targets: []string{r + ".A", r + ".B"}}
		text := "\n"
		for range 1 + g.random.IntN(4) {
			text += u.step() + "\n"
		}
		return text
	})
}

// An updater writes the steps of one Update.
type updater struct {
	*generator
	row     string
	targets []string // the columns, and their aliases
}

func (u *updater) column() string { return u.anyOf(u.targets...) }

func (u *updater) value() string {
	return u.choose(
		option{6, u.column},
		option{6, u.plainNumber},
		form(6, "(%s + %s) %% 50", u.column, u.plainNumber),
		when(u.oneIn(2), option{1, u.varying}),
	)
}

func (u *updater) step() string {
	isLarge := func() string { return u.column() + " > " + u.plainNumber() }
	return u.choose(
		form(4, "%s = %s", u.column, u.value),
		form(2, "if %s {\n%s = %s\n}", isLarge, u.column, u.value),
		form(2, "kit.Bump(&%s, %s)", u.column, u.value),
		form(2, "kit.SetIf(%s, &%s, %s)", isLarge, u.column, u.value),
		form(1, "kit.Swap(&%s, &%s)", u.column, u.column),
		form(1, u.row+".shift()"),
		option{3, u.alias},
	)
}

// alias declares another name for a column, or a copy of the row, and uses it.
func (u *updater) alias() string {
	u.names++
	name := fmt.Sprint("alias", u.names)
	value := u.choose(form(4, "&%s", u.column), form(1, "kit.Same(&%s)", u.column), form(1, "new(%s)", u.column))
	assigned := u.column()
	u.targets = append(u.targets, "(*"+name+")")
	return fmt.Sprintf("%s := %s\n%s = (*%[1]s + 1) %% 50", name, value, assigned)
}
