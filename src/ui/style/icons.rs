//! Code points in the Phosphor icon font.

macro_rules! icons {
    ($($name:ident $glyph:literal,)*) => {
        $(pub const $name: &str = $glyph;)*
        const ALL: &[&str] = &[$($glyph),*];
    };
}

icons! {
    ARROWS_HORIZONTAL "\u{eb06}",
    ARROWS_IN "\u{e09a}",
    ARROWS_OUT "\u{e0a2}",
    ARROW_CLOCKWISE "\u{e036}",
    ARROW_COUNTER_CLOCKWISE "\u{e038}",
    ARROW_DOWN "\u{e03e}",
    ARROW_ELBOW_DOWN_RIGHT "\u{e046}",
    ARROW_SQUARE_OUT "\u{e5de}",
    ARROW_UP "\u{e08e}",
    CARET_DOWN "\u{e136}",
    CARET_LEFT "\u{e138}",
    CARET_RIGHT "\u{e13a}",
    CHART_BAR_HORIZONTAL "\u{e152}",
    CHECK "\u{e182}",
    FILE "\u{e230}",
    FILE_DASHED "\u{e704}",
    FILE_MAGNIFYING_GLASS "\u{e238}",
    FILE_TEXT "\u{e23a}",
    FILM_STRIP "\u{e792}",
    FOLDER "\u{e24a}",
    FOLDER_OPEN "\u{e256}",
    FOLDER_PLUS "\u{e258}",
    FRAME_CORNERS "\u{e626}",
    FUNNEL "\u{e266}",
    GEAR "\u{e270}",
    GLOBE "\u{e288}",
    HOURGLASS "\u{e2b2}",
    IMAGE "\u{e2ca}",
    IMAGES "\u{e836}",
    IMAGE_BROKEN "\u{e7a8}",
    LINK "\u{e2e2}",
    LIST_BULLETS "\u{e2f2}",
    MAGIC_WAND "\u{e6b6}",
    MAGNIFYING_GLASS "\u{e30c}",
    MAGNIFYING_GLASS_MINUS "\u{e30e}",
    MAGNIFYING_GLASS_PLUS "\u{e310}",
    PAUSE "\u{e39e}",
    PLAY "\u{e3d0}",
    PLUS "\u{e3d4}",
    SELECTION "\u{e69a}",
    SQUARES_FOUR "\u{e464}",
    TABLE "\u{e476}",
    TEXTBOX "\u{eb0a}",
    TRASH "\u{e4a6}",
    WAVEFORM "\u{e802}",
    X "\u{e4f6}",
}

pub fn is_icon(letter: char) -> bool {
    ('\u{e000}'..='\u{f8ff}').contains(&letter) && ALL.iter().any(|icon| icon.starts_with(letter))
}
