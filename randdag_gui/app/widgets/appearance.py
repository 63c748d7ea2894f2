"""Dresses the widgets in a theme."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from randdag_gui.app.state.preferences import Preferences
from randdag_gui.drawing.themes import Theme, blend, ink_on

Role = QPalette.ColorRole


class ThemeFollower(QObject):
    """Keeps a window's palette and style sheet in line with the preferences."""

    def __init__(self, preferences: Preferences, window: QWidget) -> None:
        super().__init__(window)
        self._preferences, self._window = preferences, window
        preferences.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        theme = self._preferences.theme
        sheet = _style_sheet(theme, self._preferences.enlargement)
        if sheet != self._window.styleSheet():  # restyling every widget is slow
            _apply_palette(theme)
            self._window.setStyleSheet(sheet)


def _apply_palette(theme: Theme) -> None:
    palette = QPalette(QColor(blend(theme.panel, theme.vertex, 0.8)), QColor(theme.panel))
    for colour, roles in (
        (theme.ink, [Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText]),
        (theme.background, [Role.Base, Role.ToolTipBase]),
        (theme.panel, [Role.AlternateBase]),
        (theme.muted, [Role.PlaceholderText]),
        (theme.accent, [Role.Highlight, Role.Link, Role.Accent]),
        (ink_on(theme.accent), [Role.HighlightedText]),
    ):
        for role in roles:
            palette.setColor(role, QColor(colour))
    for role in (Role.WindowText, Role.Text, Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(blend(theme.muted, theme.panel, 0.3)))
    palette.setColor(QPalette.ColorGroup.Disabled, Role.Highlight, QColor(theme.grid))
    QApplication.setPalette(palette)


def _style_sheet(theme: Theme, enlargement: float) -> str:
    text, small = (round(23 * enlargement), round(17 * enlargement)) if enlargement else (15, 13)
    border = blend(theme.grid, theme.muted, 0.25)
    return f"""
        QLabel[role="hint"] {{ color: {theme.muted}; }}
        QLabel[role="sentence"] {{ font-size: {text}px; }}
        QLabel[role="statement"] {{ font-size: {round(1.5 * text)}px; }}
        QLabel[role="heading"] {{ font-size: {small}px; font-weight: 600; color: {theme.accent}; }}
        QLabel[role="tally"] {{ font-size: {small}px; color: {theme.muted}; padding: 3px 8px; }}
        QPushButton[role="arrow"] {{ font-size: 18px; padding: 0 0 2px 0; min-width: 30px; max-width: 30px; }}
        QTabBar::tab {{ padding: 7px 18px; color: {theme.muted}; border-bottom: 2px solid transparent; }}
        QTabBar::tab:selected {{ color: {theme.ink}; border-bottom-color: {theme.accent}; }}
        QTabBar::tab:selected:focus {{ background: {theme.grid}; }}
        QLabel[role="figure"] {{ font-size: 17px; font-weight: 600; }}
        QLabel[role="problem"], QFrame[role="problem"] {{
            background: {blend(theme.background, theme.halo, 0.2)}; border-radius: 6px; padding: 6px;
        }}
        QPushButton[role="primary"] {{
            background: {theme.accent}; color: {ink_on(theme.accent)}; border: 2px solid transparent;
            border-radius: 6px; padding: 7px; font-weight: 600;
        }}
        QPushButton[role="primary"]:hover {{ background: {blend(theme.accent, theme.ink, 0.15)}; }}
        QPushButton[role="primary"]:focus {{ border-color: {theme.ink}; }}
        QPushButton[role="primary"]:disabled {{ background: {theme.grid}; color: {theme.muted}; }}
        QLabel[role="section"] {{ font-weight: 600; }}
        QPushButton[role="link"] {{
            color: {theme.accent}; background: transparent; border: 1px solid transparent;
            border-radius: 4px; padding: 2px 3px; text-align: left;
        }}
        QPushButton[role="link"]:hover {{ background: {theme.grid}; }}
        QPushButton[role="link"]:checked {{ background: {theme.accent}; color: {ink_on(theme.accent)}; }}
        QPushButton[role="link"]:focus {{ border-color: {theme.ink}; }}
        QPushButton[role="link"]:disabled {{ color: {theme.muted}; }}
        QFrame[role="rule"] {{ background: {theme.grid}; max-height: 1px; min-height: 1px; }}
        QCheckBox::indicator:unchecked {{
            background: {theme.background}; border: 1px solid {blend(theme.grid, theme.muted, 0.7)};
            border-radius: 2px; width: 12px; height: 12px;
        }}
        QCheckBox::indicator:unchecked:focus {{ border-color: {theme.accent}; }}
        QCheckBox::indicator:unchecked:disabled {{ border-color: {theme.grid}; }}
        QSplitter::handle {{ background: {theme.grid}; }}
        QStatusBar {{ border-top: 1px solid {theme.grid}; }}
        QStatusBar::item {{ border: none; }}
        QToolTip {{
            background: {theme.background}; color: {theme.ink}; border: 1px solid {border}; padding: 4px;
        }}
    """
