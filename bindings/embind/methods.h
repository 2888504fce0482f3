#pragma once

// Binds methods as functions that take the object's handle first. Embind's class_ would add 3 KB
// of JavaScript to the download, for inheritance and smart pointers.

#include <emscripten/bind.h>

#include <cstdint>

namespace cbm_defrag {

using Handle = uintptr_t;

inline Handle handleOf(const void* object) { return reinterpret_cast<Handle>(object); }

template <class Object>
Object* objectAt(Handle handle) {
  return reinterpret_cast<Object*>(handle);  // NOLINT(performance-no-int-to-ptr)
}

template <auto Method, class Object, class Answer, class... Arguments>
Answer callMethod(Handle handle, Arguments... arguments) {
  return (objectAt<Object>(handle)->*Method)(arguments...);
}

template <auto Method, class Object, class Answer, class... Arguments>
auto asFunction(Answer (Object::* /*method*/)(Arguments...)) {
  return &callMethod<Method, Object, Answer, Arguments...>;
}

template <auto Method, class Object, class Answer, class... Arguments>
auto asFunction(Answer (Object::* /*method*/)(Arguments...) const) {
  return &callMethod<Method, Object, Answer, Arguments...>;
}

template <auto Method>
void method(const char* name) {
  emscripten::function(name, asFunction<Method>(Method));
}

}  // namespace cbm_defrag
