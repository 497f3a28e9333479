//! How sure it is that two rows are one record, given what their values say.

/// With this many rare values changed and none kept, a record may have been replaced rather than edited.
const MANY_CHANGES: usize = 2;
/// Two records can share one rare value by chance, such as a year, but hardly this many.
const BEYOND_CHANCE: usize = 2;

/// How two paired rows stand to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Likeness {
    /// They are one record.
    Sure,
    /// Most of the evidence says so, but some disagrees, as after a renumbering.
    Likely,
    /// Only the identifier is left. The record was rewritten, or it was deleted and its identifier used again.
    SameIdOnly,
    /// The second is the nearest thing to the first, and no more.
    Unsure,
}

impl Likeness {
    pub fn is_same_record(self) -> bool {
        matches!(self, Self::Sure | Self::Likely)
    }
}

/// What an identifier, a file or a title says about two rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Says {
    /// It is blank in one of them, or many rows share it.
    #[default]
    Nothing,
    Same,
    Differs,
    /// It differs, and belongs to another row in the other sheet.
    Elsewhere,
}

impl Says {
    pub fn is_against(self) -> bool {
        matches!(self, Self::Differs | Self::Elsewhere)
    }
}

/// Everything that speaks for and against two rows being one record.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Testimony {
    pub id: Says,
    pub file: Says,
    pub title: Says,
    /// The file is named after the identifier in both, so it adds little to it.
    pub file_follows_id: bool,
    pub rare_kept: usize,
    pub rare_changed: usize,
}

impl Testimony {
    fn same_object(&self) -> bool {
        self.file == Says::Same && !self.file_follows_id
    }

    /// Whether nothing speaks for the pair but, at most, the identifier and what is made from it.
    pub fn rests_on_id(&self) -> bool {
        !self.same_object() && self.title != Says::Same && self.rare_kept == 0
    }

    /// Whether more speaks for the pair than an identifier, which is given out again, and a coincidence.
    pub fn is_more_than_chance(&self) -> bool {
        self.same_object() || self.title == Says::Same || self.rare_kept >= BEYOND_CHANCE
    }

    /// Whether rows that two people each added are one record. Both may well have taken the next free identifier.
    pub fn is_one_addition(&self) -> bool {
        let is_named = self.same_object() || self.title == Says::Same && self.id == Says::Same;
        self.against() == 0 && (is_named || self.is_more_than_chance() && self.rare_changed == 0)
    }

    pub fn likeness(&self) -> Likeness {
        if self.id == Says::Same && self.rests_on_id() {
            self.likeness_by_id()
        } else if self.against() == 0 {
            self.likeness_unopposed()
        } else {
            self.likeness_in_dispute()
        }
    }

    fn likeness_by_id(&self) -> Likeness {
        if self.is_contested() {
            Likeness::Unsure
        } else if self.against() == 0 && (self.file == Says::Same || self.rare_changed < MANY_CHANGES) {
            Likeness::Sure
        } else {
            Likeness::SameIdOnly
        }
    }

    fn likeness_unopposed(&self) -> Likeness {
        if self.agreeing() > 0 || self.rare_kept > self.rare_changed { Likeness::Sure } else { Likeness::Unsure }
    }

    /// The identifier, the file or the title has changed.
    fn likeness_in_dispute(&self) -> Likeness {
        let (agreeing, against) = (self.agreeing(), self.against());
        let margin = (agreeing + self.rare_kept).saturating_sub(against + self.rare_changed);
        if agreeing > against || agreeing > 0 && margin >= BEYOND_CHANCE {
            return if self.is_contested() { Likeness::Likely } else { Likeness::Sure };
        }

        // Rare values alone can outvote a new identifier or a new title, but not both, and not another file.
        let can_outvote = agreeing > 0 || against == 1 && !self.file.is_against();
        let is_renumbered =
            against == 1 && self.id.is_against() && (agreeing > 0 || self.rare_kept > self.rare_changed);
        if can_outvote && margin > 0 || is_renumbered || self.same_object() {
            Likeness::Likely
        } else if self.id == Says::Same && !self.is_contested() {
            Likeness::SameIdOnly
        } else {
            Likeness::Unsure
        }
    }

    fn marks(&self) -> [Says; 3] {
        [self.id, self.file, self.title]
    }

    /// A file named after the identifier is the same witness over again, and does not count.
    fn agreeing(&self) -> usize {
        [self.id == Says::Same, self.same_object(), self.title == Says::Same].into_iter().filter(|is| *is).count()
    }

    fn against(&self) -> usize {
        self.marks().into_iter().filter(|says| says.is_against()).count()
    }

    fn is_contested(&self) -> bool {
        self.marks().contains(&Says::Elsewhere)
    }
}
