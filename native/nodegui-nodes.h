// Qt's windows, as the test driver sees them. Each node is a NodeRecord of src/toolkits/native/node-records.ts. Qt's own
// accessibility tree is not used, because it keeps the rows of a view up to date only while a screen reader listens.
#pragma once

#include <napi.h>

#include <QtWidgets>

#include "nodegui-widgets.h"

namespace nodes {
using widgets::Call;

// A JavaScript object, with a setter for each type that a node has.
class Node {
 public:
  Node(Napi::Env env, const char* role) : object(Napi::Object::New(env)) { set("role", QString(role)); }

  Node& set(const char* name, const QString& text) { return put(name, Napi::String::New(object.Env(), text.toStdU16String())); }
  Node& flag(const char* name, bool value) { return put(name, Napi::Boolean::New(object.Env(), value)); }
  Node& number(const char* name, double value) { return put(name, Napi::Number::New(object.Env(), value)); }

  // Takes a rectangle of the widget, and gives it in its window, in the screen's pixels.
  Node& place(QWidget* widget, QRect rect) {
    if (rect.isEmpty() && rect != widget->rect()) return *this;
    rect.moveTopLeft(widget->mapTo(widget->window(), rect.topLeft()));
    const double scale = widget->devicePixelRatioF();
    Napi::Object bounds = Napi::Object::New(object.Env());
    bounds.Set("x", qRound(scale * rect.x()));
    bounds.Set("y", qRound(scale * rect.y()));
    bounds.Set("width", qRound(scale * rect.width()));
    bounds.Set("height", qRound(scale * rect.height()));
    return put("bounds", bounds);
  }

  // The function does nothing once its widget has been deleted.
  template <typename Act>
  Node& method(const char* name, QWidget* widget, Act act) {
    const auto call = [guard = QPointer<QWidget>(widget), act](Call info) {
      if (guard) act(info);
    };
    return put(name, Napi::Function::New(object.Env(), call));
  }

  template <typename List>
  Node& parts(const char* name, QWidget* widget, List list) {
    const auto call = [guard = QPointer<QWidget>(widget), list](Call info) {
      return toArray(info.Env(), guard ? list(info.Env()) : std::vector<Node>());
    };
    return put(name, Napi::Function::New(object.Env(), call));
  }

  Node& put(const char* name, Napi::Value value) {
    object.Set(name, value);
    return *this;
  }

  static Napi::Value toArray(Napi::Env env, const std::vector<Node>& list) {
    Napi::Array array = Napi::Array::New(env);
    for (const Node& node : list) array.Set(array.Length(), node.object);
    return array;
  }

 private:
  Napi::Object object;
};

using Nodes = std::vector<Node>;

static QString stringOf(Napi::Value value) { return QString::fromStdU16String(value.As<Napi::String>().Utf16Value()); }

// An ampersand marks a shortcut, and in a menu a tab comes before the name of one.
static QString plain(QString text) { return text.section('\t', 0, 0).replace(QRegularExpression("&(.)"), "\\1"); }

static QString textOf(QLabel* label) {
  const Qt::TextFormat format = label->textFormat();
  QTextDocument document;
  if (format == Qt::MarkdownText) document.setMarkdown(label->text());
  else if (format == Qt::RichText || (format == Qt::AutoText && Qt::mightBeRichText(label->text()))) document.setHtml(label->text());
  else return label->buddy() ? plain(label->text()) : label->text();
  return document.toPlainText();
}

static QString labelOf(QWidget* widget) {
  if (!widget->accessibleName().isEmpty()) return widget->accessibleName();
  if (QWidget* parent = widget->parentWidget())
    for (QLabel* label : parent->window()->findChildren<QLabel*>())
      if (label->buddy() == widget) return textOf(label);
  auto* button = qobject_cast<QAbstractButton*>(widget);
  return button && button->text().isEmpty() ? widget->toolTip() : QString();
}

// A check box takes clicks only on its box and its text, however wide its layout makes it.
static QRect clickableRect(QAbstractButton* button, QStyle::SubElement part) {
  QStyleOptionButton option;
  option.initFrom(button);
  option.text = button->text();
  return button->style()->subElementRect(part, &option, button);
}

static Node describeButton(Napi::Env env, QAbstractButton* button) {
  const bool isBox = qobject_cast<QCheckBox*>(button), isRadio = qobject_cast<QRadioButton*>(button);
  Node node(env, isBox ? "checkbox" : isRadio ? "radio" : "button");
  node.set("text", plain(button->text()));
  if (button->isCheckable()) node.flag("checked", button->isChecked());
  return node;
}

static Node& addField(Node& node, QLineEdit* field) {
  return node.set("value", field->text())
      .flag("readOnly", field->isReadOnly())
      .flag("password", field->echoMode() != QLineEdit::Normal)
      .method("selectAll", field, [field](Call) { field->selectAll(); });
}

template <typename Area>
static Node describeTextArea(Napi::Env env, Area* area) {
  return Node(env, "textbox")
      .set("value", area->toPlainText())
      .flag("multiline", true)
      .flag("readOnly", area->isReadOnly())
      .method("selectAll", area, [area](Call) { area->selectAll(); });
}

static Node describeComboBox(Napi::Env env, QComboBox* combo) {
  Napi::Array options = Napi::Array::New(env);
  for (int i = 0; i < combo->count(); i++) options.Set(i, Napi::String::New(env, combo->itemText(i).toStdU16String()));
  Node node(env, "combobox");
  node.put("options", options).set("value", combo->currentText()).flag("readOnly", true);
  if (combo->lineEdit()) addField(node, combo->lineEdit());
  return node.method("setValue", combo, [combo](Call info) {
    const QPointer<QComboBox> guard(combo);
    const int index = combo->findText(stringOf(info[0]));
    combo->setCurrentIndex(index);
    if (guard) emit combo->activated(index);
    if (guard) emit combo->textActivated(combo->itemText(index));
  });
}

static Nodes tabsOf(Napi::Env env, QTabBar* bar) {
  Nodes tabs;
  for (int i = 0; i < bar->count(); i++) {
    Node tab(env, "tab");
    tab.set("text", plain(bar->tabText(i))).flag("selected", i == bar->currentIndex());
    tabs.push_back(tab.flag("disabled", !bar->isTabEnabled(i)).flag("hidden", !bar->isTabVisible(i)).place(bar, bar->tabRect(i)));
  }
  return tabs;
}

template <typename Menu>
static Nodes itemsOfMenu(Napi::Env env, Menu* menu) {
  Nodes items;
  for (QAction* action : menu->actions()) {
    if (action->isSeparator()) continue;
    const bool isRadio = action->actionGroup() && action->actionGroup()->isExclusive();
    Node item(env, !action->isCheckable() ? "menuitem" : isRadio ? "menuitemradio" : "menuitemcheckbox");
    item.set("text", plain(action->text())).flag("disabled", !action->isEnabled()).flag("hidden", !action->isVisible());
    if (action->isCheckable()) item.flag("checked", action->isChecked());
    items.push_back(item.place(menu, menu->actionGeometry(action)));
  }
  return items;
}

// The rows of a list, a table or a tree.
class ItemView {
 public:
  explicit ItemView(QAbstractItemView* view) : view(view), table(qobject_cast<QTableView*>(view)), tree(qobject_cast<QTreeView*>(view)) {
    header = table ? table->horizontalHeader() : tree ? tree->header() : nullptr;
    auto* list = qobject_cast<QListView*>(view);
    if (!header) columns.append(list ? list->modelColumn() : 0);
    for (int place = 0; header && place < header->count(); place++)
      if (!header->isSectionHidden(header->logicalIndex(place))) columns.append(header->logicalIndex(place));
    hasCells = table || columns.size() > 1;
  }

  const char* role() const { return hasCells ? "table" : tree ? "tree" : "listbox"; }

  // The rows are in a node of their own, since the headings hide those that are scrolled under them.
  Nodes items(Napi::Env env) const {
    Nodes found;
    const ItemView self = *this;
    if (hasCells && !header->isHidden()) found.push_back(Node(env, "row").parts("items", view, [self](Napi::Env env) { return self.headings(env); }));
    found.push_back(Node(env, "generic").place(view->viewport(), view->viewport()->rect()).parts("items", view, [self](Napi::Env env) {
      Nodes rows;
      if (self.view->model() && !self.columns.isEmpty()) self.addRows(env, self.view->rootIndex(), rows);
      return rows;
    }));
    return found;
  }

 private:
  QAbstractItemView* view;
  QTableView* table;
  QTreeView* tree;
  QHeaderView* header;
  QList<int> columns;
  bool hasCells;

  Nodes headings(Napi::Env env) const {
    Nodes found;
    for (int column : columns) {
      const QRect rect(header->sectionViewportPosition(column), 0, header->sectionSize(column), header->height());
      found.push_back(Node(env, "columnheader").set("text", view->model()->headerData(column, Qt::Horizontal).toString()).place(header, rect));
    }
    return found;
  }

  Node part(Napi::Env env, const char* role, const QModelIndex& index) const {
    Node node(env, role);
    if (index.data(Qt::CheckStateRole).isValid()) node.flag("checked", index.data(Qt::CheckStateRole).toInt() == Qt::Checked);
    node.flag("selected", view->selectionModel()->isSelected(index)).flag("disabled", !(index.flags() & Qt::ItemIsEnabled));
    return node.method("scrollIntoView", view, [view = view, index](Call) { view->scrollTo(index); });
  }

  bool isHidden(const QModelIndex& index) const {
    if (auto* list = qobject_cast<QListView*>(view)) return list->isRowHidden(index.row());
    return table ? table->isRowHidden(index.row()) : tree && tree->isRowHidden(index.row(), index.parent());
  }

  void addRows(Napi::Env env, const QModelIndex& parent, Nodes& rows) const {
    const QAbstractItemModel* model = view->model();
    for (int number = 0; number < model->rowCount(parent); number++) {
      const QModelIndex first = model->index(number, columns.first(), parent), branch = first.siblingAtColumn(0);
      if (isHidden(first)) continue;
      Node row = part(env, hasCells ? "row" : tree ? "treeitem" : "option", first);
      row.place(view->viewport(), view->visualRect(first) | view->visualRect(first.siblingAtColumn(columns.last())));
      if (hasCells) row.parts("items", view, [self = *this, first](Napi::Env env) { return self.cells(env, first); });
      else row.set("text", first.data().toString());
      if (tree && model->hasChildren(branch)) row.flag("expanded", tree->isExpanded(branch));
      rows.push_back(row);
      if (tree && tree->isExpanded(branch)) addRows(env, branch, rows);
    }
  }

  Nodes cells(Napi::Env env, const QModelIndex& first) const {
    Nodes found;
    for (int column : columns) {
      const QModelIndex index = first.siblingAtColumn(column);
      found.push_back(part(env, "cell", index).set("text", index.data().toString()).place(view->viewport(), view->visualRect(index)));
    }
    return found;
  }
};

static Node describe(Napi::Env env, QWidget* widget);

static Nodes childrenOf(Napi::Env env, QWidget* widget) {
  Nodes children;
  for (QWidget* child : widget->findChildren<QWidget*>(QString(), Qt::FindDirectChildrenOnly))
    if (!child->isWindow()) children.push_back(describe(env, child));
  return children;
}

static Node& addChildren(Node& node, QWidget* widget, QWidget* holder) {
  return node.parts("children", widget, [holder](Napi::Env env) { return childrenOf(env, holder); });
}

static Node describeContainer(Napi::Env env, QWidget* widget) {
  auto* group = qobject_cast<QGroupBox*>(widget);
  const bool isDialog = qobject_cast<QDialog*>(widget) || widget->isModal();
  const bool hasFrame = widget->isWindow() && widget->windowType() != Qt::Popup && widget->windowType() != Qt::ToolTip;
  Node node(env, hasFrame ? (isDialog ? "dialog" : "window") : group ? "group" : "generic");
  if (hasFrame || group) node.set("text", hasFrame ? widget->windowHandle()->title() : plain(group->title()));
  if (auto* area = qobject_cast<QScrollArea*>(widget)) {
    node.method("scrollBy", area, [area](Call info) {
      QScrollBar* bars[] = {area->horizontalScrollBar(), area->verticalScrollBar()};
      for (int axis : {0, 1}) bars[axis]->setValue(bars[axis]->value() + widgets::intOf(info[axis]) / area->devicePixelRatioF());
    });
  }
  return addChildren(node, widget, widget);
}

static Node kindOf(Napi::Env env, QWidget* widget) {
  if (auto* label = qobject_cast<QLabel*>(widget)) return Node(env, label->pixmap().isNull() ? "text" : "img").set("text", textOf(label));
  if (auto* button = qobject_cast<QAbstractButton*>(widget)) return describeButton(env, button);
  if (auto* combo = qobject_cast<QComboBox*>(widget)) return describeComboBox(env, combo);
  if (auto* area = qobject_cast<QTextEdit*>(widget)) return describeTextArea(env, area);
  if (auto* area = qobject_cast<QPlainTextEdit*>(widget)) return describeTextArea(env, area);
  if (auto* field = qobject_cast<QLineEdit*>(widget)) {
    Node node(env, "textbox");
    return addField(node, field);
  }
  if (auto* spin = qobject_cast<QAbstractSpinBox*>(widget)) {
    Node node(env, "spinbutton");
    return addField(node, spin->findChild<QLineEdit*>()).method("selectAll", spin, [spin](Call) { spin->selectAll(); });
  }
  if (auto* slider = qobject_cast<QAbstractSlider*>(widget); slider && !qobject_cast<QScrollBar*>(widget)) {
    return Node(env, "slider").set("value", QString::number(slider->value())).method("setValue", slider, [slider](Call info) {
      slider->setValue(qRound(stringOf(info[0]).toDouble()));
    });
  }
  if (auto* bar = qobject_cast<QProgressBar*>(widget)) {
    const double range = double(bar->maximum()) - bar->minimum(), done = qMax(0.0, double(bar->value()) - bar->minimum());
    return Node(env, "progressbar").set("value", range > 0 ? QString::number(qRound(100 * done / range)) : QString());
  }
  if (auto* bar = qobject_cast<QTabBar*>(widget)) return Node(env, "tablist").parts("children", bar, [bar](Napi::Env env) { return tabsOf(env, bar); });
  if (auto* bar = qobject_cast<QMenuBar*>(widget)) return Node(env, "menubar").parts("children", bar, [bar](Napi::Env env) { return itemsOfMenu(env, bar); });
  if (auto* menu = qobject_cast<QMenu*>(widget)) return Node(env, "menu").parts("children", menu, [menu](Napi::Env env) { return itemsOfMenu(env, menu); });
  if (auto* view = qobject_cast<QAbstractItemView*>(widget); view && !qobject_cast<QHeaderView*>(widget)) {
    const ItemView rows(view);
    Node node(env, rows.role());
    return addChildren(node, view, view->viewport()).parts("items", view, [rows](Napi::Env env) { return rows.items(env); });
  }
  if (auto* bar = qobject_cast<QStatusBar*>(widget); bar && !bar->currentMessage().isEmpty())
    return Node(env, "text").set("text", bar->currentMessage());
  return describeContainer(env, widget);
}

static Node describe(Napi::Env env, QWidget* widget) {
  Node node = kindOf(env, widget);
  QRect rect = widget->rect();
  if (auto* box = qobject_cast<QCheckBox*>(widget)) rect &= clickableRect(box, QStyle::SE_CheckBoxClickRect);
  if (auto* radio = qobject_cast<QRadioButton*>(widget)) rect &= clickableRect(radio, QStyle::SE_RadioButtonClickRect);
  node.number("widget", widgets::idOf(widget)).place(widget, rect).set("label", labelOf(widget));
  node.flag("hidden", !widget->isVisible()).flag("disabled", !widget->isEnabled());
  node.flag("clickThrough", widget->testAttribute(Qt::WA_TransparentForMouseEvents));
  if (widget->focusPolicy() == Qt::NoFocus) return node;
  QWidget* taker = widget;
  while (taker->focusProxy()) taker = taker->focusProxy();
  return node.flag("focused", widget->window()->focusWidget() == taker).method("focus", widget, [widget](Call) { widget->setFocus(); });
}

static Napi::Value describeWindows(Call info) {
  QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
  QWidgetList shown = QApplication::topLevelWidgets();
  shown.removeIf([](QWidget* window) { return !window->isVisible() || !window->windowHandle(); });
  std::sort(shown.begin(), shown.end(), [](QWidget* a, QWidget* b) { return a->internalWinId() < b->internalWinId(); });
  QWidget* modal = QApplication::activePopupWidget() ? QApplication::activePopupWidget() : QApplication::activeModalWidget();
  const QString platform = QGuiApplication::platformName();
  Nodes windows;
  for (QWidget* window : shown) {
    windows.push_back(describe(info.Env(), window).flag("modal", window == modal));
    if (platform == "xcb" || platform == "windows") windows.back().number("nativeWindow", window->internalWinId());
  }
  return Node::toArray(info.Env(), windows);
}
}  // namespace nodes
