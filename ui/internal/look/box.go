package look

import "fyne.io/fyne/v2"

// Gap is the space between neighbours.
const Gap = 6

// Box is a rectangle. The Cut methods lay things out by taking strips from it.
type Box struct{ X, Y, W, H float32 }

// CutTop removes a strip from the top and returns it.
func (b *Box) CutTop(h float32) Box {
	b.Y, b.H = b.Y+h, b.H-h
	return Box{b.X, b.Y - h, b.W, h}
}

// CutBottom removes a strip from the bottom and returns it.
func (b *Box) CutBottom(h float32) Box {
	b.H -= h
	return Box{b.X, b.Y + b.H, b.W, h}
}

// CutLeft removes a strip from the left and returns it.
func (b *Box) CutLeft(w float32) Box {
	b.X, b.W = b.X+w, b.W-w
	return Box{b.X - w, b.Y, w, b.H}
}

// CutRight removes a strip from the right and returns it.
func (b *Box) CutRight(w float32) Box {
	b.W -= w
	return Box{b.X + b.W, b.Y, w, b.H}
}

// Inset returns the box with a margin taken from every side.
func (b Box) Inset(x, y float32) Box { return Box{b.X + x, b.Y + y, b.W - 2*x, b.H - 2*y} }

// Centred returns a box of another size around the same centre.
func (b Box) Centred(w, h float32) Box { return b.Inset((b.W-w)/2, (b.H-h)/2) }

// Column returns column i of n equal ones with gaps between them.
func (b Box) Column(i, n int, gap float32) Box {
	w := (b.W + gap) / float32(n)
	return Box{b.X + w*float32(i), b.Y, w - gap, b.H}
}

// Row returns row i of n equal ones with gaps between them.
func (b Box) Row(i, n int, gap float32) Box {
	h := (b.H + gap) / float32(n)
	return Box{b.X, b.Y + h*float32(i), b.W, h - gap}
}

// At returns the point at shares of the box's width and height, from its top left.
func (b Box) At(x, y float32) fyne.Position { return fyne.NewPos(b.X+b.W*x, b.Y+b.H*y) }

// Contains reports whether a point lies in the box.
func (b Box) Contains(p fyne.Position) bool {
	return p.X >= b.X && p.X < b.X+b.W && p.Y >= b.Y && p.Y < b.Y+b.H
}

// Around returns a box of the given size with its centre at a point.
func Around(p fyne.Position, w, h float32) Box { return Box{p.X - w/2, p.Y - h/2, w, h} }
