package look

import (
	_ "embed"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

//go:embed icon.svg
var iconSVG string

// Icon returns the program's icon: strings that open like a mouth.
func Icon() fyne.Resource { return fyne.NewStaticResource("stringphone.svg", []byte(iconSVG)) }

// Theme gives Fyne's own widgets the palette's colours. It is dark whatever the desktop prefers, so
// that it does not glare on a stage.
type Theme struct{}

// Color implements fyne.Theme.
func (Theme) Color(name fyne.ThemeColorName, _ fyne.ThemeVariant) color.Color {
	switch name {
	case theme.ColorNameBackground:
		return Backdrop.NRGBA()
	case theme.ColorNameOverlayBackground, theme.ColorNameHeaderBackground:
		return Panel.NRGBA()
	case theme.ColorNameButton, theme.ColorNameMenuBackground, theme.ColorNameDisabledButton:
		return Raised.NRGBA()
	case theme.ColorNameInputBackground, theme.ColorNameForegroundOnPrimary:
		return Well.NRGBA()
	case theme.ColorNameInputBorder, theme.ColorNameSeparator:
		return Hover.NRGBA()
	case theme.ColorNameForeground:
		return Bright.NRGBA()
	case theme.ColorNamePlaceHolder, theme.ColorNameDisabled:
		return Faint.NRGBA()
	case theme.ColorNamePrimary, theme.ColorNameHyperlink:
		return Hands.NRGBA()
	case theme.ColorNameFocus, theme.ColorNameSelection:
		return Hands.Alpha(0.25).NRGBA()
	case theme.ColorNameScrollBar:
		return Faint.Alpha(0.6).NRGBA()
	case theme.ColorNameError:
		return Alarm.NRGBA()
	case theme.ColorNameWarning:
		return Voice.NRGBA()
	case theme.ColorNameSuccess:
		return Good.NRGBA()
	}
	return theme.DefaultTheme().Color(name, theme.VariantDark)
}

// Size implements fyne.Theme.
func (Theme) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameText:
		return Body
	case theme.SizeNameInnerPadding:
		return 6
	case theme.SizeNameInlineIcon:
		return 18
	}
	return theme.DefaultTheme().Size(name)
}

// Font implements fyne.Theme.
func (Theme) Font(style fyne.TextStyle) fyne.Resource { return theme.DefaultTheme().Font(style) }

// Icon implements fyne.Theme.
func (Theme) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }
