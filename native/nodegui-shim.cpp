// Linked into NodeGui's addon by `async-gui setup qt`, so that it runs on stock Node with QtEngine as its pump.

// The build renames NodeGui's entry point, so that the one at the end of this file can wrap it.
#undef napi_register_module_v1

#include <napi.h>

#include <QAbstractEventDispatcher>
#include <QCoreApplication>
#include <QMetaProperty>
#include <cstdlib>

#include "nodegui-nodes.h"
#include "nodegui-widgets.h"

#if defined(Q_OS_UNIX) && !defined(Q_OS_MACOS)
#define MAY_LACK_DISPLAY
#include <dlfcn.h>
#endif

// The addon expects three symbols from Qode, the patched Node that NodeGui ships with.
namespace qode {
static char program[] = "node", platformFlag[] = "-platform", offscreen[] = "offscreen";
static char* arguments[] = {program, nullptr, nullptr, nullptr};

int qode_argc = 1;
char** qode_argv = arguments;
void InjectCustomRunLoop(int (*)()) {}

#ifdef MAY_LACK_DISPLAY
static bool isSet(const char* name) {
  const char* value = std::getenv(name);
  return value && *value;
}

static bool hasDisplay() {
  // The probe's connection stays open: an X server may reset when its last client leaves.
  void* xcb = dlopen("libxcb.so.1", RTLD_LAZY);
  if (!xcb || !isSet("DISPLAY")) return isSet("WAYLAND_DISPLAY");
  auto connect = reinterpret_cast<void* (*)(const char*, int*)>(dlsym(xcb, "xcb_connect"));
  auto hasError = reinterpret_cast<int (*)(void*)>(dlsym(xcb, "xcb_connection_has_error"));
  return !hasError(connect(nullptr, nullptr));
}

// NodeGui makes its QApplication while it is imported, and Qt aborts the process if there is no display.
// Started off screen it does not, and QtEngine can throw an error instead.
static void avoidAbort() {
  const char* platform = std::getenv("QT_QPA_PLATFORM");
  const bool wantsX11 = !platform || !*platform || (platform[0] == 'x' && platform[1] == 'c');
  if (!wantsX11 || hasDisplay()) return;
  arguments[1] = platformFlag;
  arguments[2] = offscreen;
  qode_argc = 3;
}
#else
static void avoidAbort() {}
#endif
}  // namespace qode

// Qt leaves deleteLater() to exec(), which never runs here.
static void carryOutDeferredDeletes(const Napi::CallbackInfo&) {
  QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
}

static Napi::Value usesGlib(const Napi::CallbackInfo& info) {
  return Napi::Boolean::New(info.Env(), QAbstractEventDispatcher::instance()->inherits("QEventDispatcherGlib"));
}

static Napi::Value typeOfProperty(const Napi::CallbackInfo& info) {
  const QMetaObject* meta = info[0].As<Napi::External<QObject>>().Data()->metaObject();
  const int index = meta->indexOfProperty(info[1].As<Napi::String>().Utf8Value().c_str());
  if (index < 0) return info.Env().Undefined();
  const QMetaProperty property = meta->property(index);
  return Napi::String::New(info.Env(), property.isEnumType() ? "int" : property.typeName());
}

extern "C" napi_value registerNodeGui(napi_env env, napi_value exports);

extern "C" Q_DECL_EXPORT napi_value napi_register_module_v1(napi_env env, napi_value exports) {
  qode::avoidAbort();
  exports = registerNodeGui(env, exports);
  if (!exports) return nullptr;
  Napi::Object extras = Napi::Object::New(env);
  extras.Set("carryOutDeferredDeletes", Napi::Function::New(env, carryOutDeferredDeletes));
  extras.Set("usesGlib", Napi::Function::New(env, usesGlib));
  extras.Set("typeOfProperty", Napi::Function::New(env, typeOfProperty));
  extras.Set("describeWindows", Napi::Function::New(env, nodes::describeWindows));
  widgets::addTo(extras);
  Napi::Object(env, exports).Set("asyncGui", extras);
  return exports;
}
