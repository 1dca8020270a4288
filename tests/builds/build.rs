fn main() {
    cc::Build::new().file("shapes.c").warnings_into_errors(true).compile("shapes");
}
