//! SRFI 14's standard sets, against the Unicode data that the rest of cekko uses.

use cekko::Interpreter;
use unicode_properties::GeneralCategory::{
    Control, DecimalNumber, SpaceSeparator, TitlecaseLetter,
};
use unicode_properties::GeneralCategoryGroup::{Other, Punctuation, Separator, Symbol};
use unicode_properties::UnicodeGeneralCategory;

#[test]
fn the_tables_of_character_sets_are_unicodes() {
    let check = |name: &str, is_member: fn(char) -> bool| {
        let members = format!("(char-set->string char-set:{name})");
        let members: String = Interpreter::new().eval(members.as_str()).unwrap();
        assert!(members.chars().eq(('\0'..=char::MAX).filter(|&c| is_member(c))), "{name}");
    };
    check("blank", |c| c == '\t' || c.general_category() == SpaceSeparator);
    check("whitespace", char::is_whitespace);
    check("iso-control", |c| c.general_category() == Control);
    check("title-case", |c| c.general_category() == TitlecaseLetter);
    check("digit", |c| c.general_category() == DecimalNumber);
    check("punctuation", |c| c.general_category_group() == Punctuation);
    check("symbol", |c| c.general_category_group() == Symbol);
    check("graphic", |c| !matches!(c.general_category_group(), Other | Separator));
    check("letter", char::is_alphabetic);
}
