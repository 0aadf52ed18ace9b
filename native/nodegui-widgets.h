// What pointers and dragging need of Qt, and NodeGui does not bind. A widget comes as its QObject, and goes back as
// NodeGui's number for it, so that no wrapper is made here.
#pragma once

#include <napi.h>

#include <QApplication>
#include <QBoxLayout>
#include <QMouseEvent>
#include <QPointer>
#include <QWidget>
#include <QWindow>

#include "Extras/Utils/nutils.h"

namespace widgets {
using Call = const Napi::CallbackInfo&;

static QWidget* widgetOf(Napi::Value value) { return qobject_cast<QWidget*>(value.As<Napi::External<QObject>>().Data()); }

static int intOf(Napi::Value value) { return value.As<Napi::Number>().Int32Value(); }

static double idOf(QObject* object) { return extrautils::hashPointerTo53bit(object); }

static Napi::Array numbers(Napi::Env env, const QList<double>& list) {
  Napi::Array array = Napi::Array::New(env);
  for (double number : list) array.Set(array.Length(), number);
  return array;
}

// From the widget up to its window.
static Napi::Array lineOf(Napi::Env env, QWidget* widget) {
  QList<double> ids;
  for (; widget; widget = widget->isWindow() ? nullptr : widget->parentWidget()) ids.append(idOf(widget));
  return numbers(env, ids);
}

static QWidget* deepestAt(QWidget* window, QPoint point) {
  QWidget* child = window->childAt(point);
  return child ? child : window->rect().contains(point) ? window : nullptr;
}

static QBoxLayout* boxOf(QWidget* container) {
  return container ? qobject_cast<QBoxLayout*>(container->layout()) : nullptr;
}

// A window gets each mouse event once, before any widget does.
class MouseFilter : public QObject {
 public:
  Napi::FunctionReference listener;

  // The pressed widget sees its button released far outside it, which is no click.
  void letGo() {
    if (!pressed || !pressed->windowHandle()) return;
    const QPointF far(-10000, -10000);
    QMouseEvent release(QEvent::MouseButtonRelease, far, far, far, Qt::LeftButton, Qt::NoButton, Qt::NoModifier);
    own = &release;
    QCoreApplication::sendEvent(pressed->windowHandle(), &release);
    own = nullptr;
  }

  bool eventFilter(QObject* receiver, QEvent* event) override {
    const QEvent::Type type = event->type();
    const bool isPress = type == QEvent::MouseButtonPress, isMove = type == QEvent::MouseMove;
    if (!(isPress || isMove || type == QEvent::MouseButtonRelease) || !receiver->isWindowType() || event == own) return false;
    auto* mouse = static_cast<QMouseEvent*>(event);
    if (isPress && mouse->buttons() == mouse->button()) pressed = QWidget::find(static_cast<QWindow*>(receiver)->winId());
    if (!pressed) return false;
    Napi::Env env = listener.Env();
    Napi::HandleScope scope(env);
    const QPoint point = pressed->mapFromGlobal(mouse->globalPosition().toPoint());
    const Napi::Value taken = listener.Call(
        {Napi::String::New(env, isPress ? "down" : isMove ? "move" : "up"),
         numbers(env, {double(point.x()), double(point.y()), double(mouse->button()), double(mouse->buttons().toInt())}),
         lineOf(env, isPress ? deepestAt(pressed, point) : nullptr)});
    return !taken.IsEmpty() && taken.ToBoolean();
  }

 private:
  QPointer<QWidget> pressed;
  QEvent* own = nullptr;
};

// Never freed: it may be on the stack when it is taken off, and must not outlive JavaScript in a destructor.
static MouseFilter& mouseFilter() {
  static auto* filter = new MouseFilter;
  return *filter;
}

static void watchMouse(Call info) {
  if (!info[0].IsFunction()) return qApp->removeEventFilter(&mouseFilter());
  mouseFilter().listener = Napi::Persistent(info[0].As<Napi::Function>());
  qApp->installEventFilter(&mouseFilter());
}

static void letGo(Call) { mouseFilter().letGo(); }

static Napi::Value ancestry(Call info) { return lineOf(info.Env(), widgetOf(info[0])); }

static Napi::Value ancestryAt(Call info) {
  return lineOf(info.Env(), deepestAt(widgetOf(info[0]), QPoint(intOf(info[1]), intOf(info[2]))));
}

static Napi::Value bounds(Call info) {
  QWidget* widget = widgetOf(info[0]);
  if (!widget || !widget->isVisible()) return info.Env().Undefined();
  const QPoint corner = widget->mapTo(widget->window(), QPoint());
  return numbers(info.Env(), {double(corner.x()), double(corner.y()), double(widget->width()), double(widget->height())});
}

// Whether it is a row, then its widgets.
static Napi::Value contents(Call info) {
  QBoxLayout* box = boxOf(widgetOf(info[0]));
  if (!box) return info.Env().Undefined();
  QList<double> list{double(box->direction() <= QBoxLayout::RightToLeft)};
  for (int i = 0; i < box->count(); i++)
    if (QWidget* child = box->itemAt(i)->widget()) list.append(idOf(child));
  return numbers(info.Env(), list);
}

// Its stretch, its alignment, and its index among all of the layout's items, spacers included.
static Napi::Value slot(Call info) {
  QWidget* widget = widgetOf(info[0]);
  QBoxLayout* box = boxOf(widget->parentWidget());
  const int item = box ? box->indexOf(widget) : -1;
  if (item < 0) return info.Env().Undefined();
  return numbers(info.Env(), {double(box->stretch(item)), double(box->itemAt(item)->alignment().toInt()), double(item)});
}

static void leaveLayout(QWidget* widget) {
  if (QBoxLayout* box = boxOf(widget->parentWidget())) box->removeWidget(widget);
}

// Takes the widget, the container, the index among its widgets, and a slot.
static void insert(Call info) {
  QWidget* widget = widgetOf(info[0]);
  QBoxLayout* box = boxOf(widgetOf(info[1]));
  leaveLayout(widget);
  QList<int> items;
  for (int i = 0; i < box->count(); i++)
    if (box->itemAt(i)->widget()) items.append(i);
  const int index = qMin(intOf(info[2]), int(items.size()));
  const int first = index > 0 ? items[index - 1] + 1 : 0, last = index < items.size() ? items[index] : box->count();
  const int wanted = intOf(info[5]);
  const int item = first <= wanted && wanted <= last ? wanted : index < items.size() ? last : first;
  box->insertWidget(item, widget, intOf(info[3]), Qt::Alignment::fromInt(intOf(info[4])));
  widget->show();
}

// It stays a hidden child, so that it is deleted with its window.
static void takeOut(Call info) {
  leaveLayout(widgetOf(info[0]));
  widgetOf(info[0])->hide();
}

static void floatOver(Call info) {
  QWidget *widget = widgetOf(info[0]), *window = widgetOf(info[1]);
  leaveLayout(widget);
  if (widget->parentWidget() != window) widget->setParent(window);
  widget->setGeometry(intOf(info[2]), intOf(info[3]), intOf(info[4]), intOf(info[5]));
  widget->raise();
  widget->show();
}

static void addTo(Napi::Object extras) {
  const auto add = [&](const char* name, auto function) { extras.Set(name, Napi::Function::New(extras.Env(), function)); };
  add("watchMouse", watchMouse);
  add("letGo", letGo);
  add("ancestry", ancestry);
  add("ancestryAt", ancestryAt);
  add("bounds", bounds);
  add("contents", contents);
  add("slot", slot);
  add("insert", insert);
  add("takeOut", takeOut);
  add("floatOver", floatOver);
}
}  // namespace widgets
