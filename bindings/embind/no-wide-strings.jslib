// Embind registers wide strings in every program, and ships their converters. The bridge has none.

mergeInto(LibraryManager.library, {
  _embind_register_std_wstring__deps: [],
  _embind_register_std_wstring: function () {},
});
