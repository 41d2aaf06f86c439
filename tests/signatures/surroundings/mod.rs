mod macro_rules_adds_attribute;
mod never_return;
mod odd_company;
