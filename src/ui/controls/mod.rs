//! The parts that more than one view, panel or dialog is made of.

pub mod advice;
pub mod cell_editor;
pub mod menus;
pub mod speech;
pub mod widgets;
