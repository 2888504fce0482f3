// Without RTTI, Embind names a type that is not bound by printing its address, and that one call
// links 4 KB of printf. The linker sends it here. Nothing else in the module prints.

// NOLINTNEXTLINE: the linker dictates the name.
extern "C" int __wrap_siprintf(char* text, const char* /*format*/, ...) {
  *text = '\0';
  return 0;
}
