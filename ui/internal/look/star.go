package look

import "fyne.io/fyne/v2"

// Star returns the icon of a favourite: solid for one that is, and an outline otherwise.
func Star(solid bool) fyne.Resource {
	const outline = "M12 2.5l2.8 6.3 6.7.7-5 4.6 1.4 6.7-5.9-3.4-5.9 3.4 1.4-6.7-5-4.6 6.7-.7z"
	const hole = "M12 6.6l-1.7 3.7-4 .4 3 2.8-.8 4 3.5-2 3.5 2-.8-4 3-2.8-4-.4z" // drawn the other way round
	name, path := "star-outline.svg", outline+hole
	if solid {
		name, path = "star.svg", outline
	}
	svg := `<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24" viewBox="0 0 24 24"><path d="` + path +
		`"/></svg>`
	return fyne.NewStaticResource(name, []byte(svg))
}
