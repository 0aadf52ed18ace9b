// The .exe of a packed program. It starts the packed Node with a console that has no window, and waits for it.
// windows.exe is built from this file by scripts/build-launcher.js, so that packing needs no compiler.
#include <windows.h>

#define MAX_TEXT 32768

static WCHAR folder[MAX_TEXT], node[2 * MAX_TEXT], command[4 * MAX_TEXT];
static STARTUPINFOW startup;
static PROCESS_INFORMATION child;

static WCHAR *append(WCHAR *end, const WCHAR *text) {
  while ((*end = *text++)) end++;
  return end;
}

// What follows the program's own name, as it was typed.
static const WCHAR *arguments(void) {
  const WCHAR *at = GetCommandLineW();
  for (BOOL quoted = FALSE; *at && (quoted || (*at != L' ' && *at != L'\t')); at++)
    if (*at == L'"') quoted = !quoted;
  return at;
}

static BOOL isRedirected(DWORD stream) {
  DWORD type = GetFileType(GetStdHandle(stream));
  return type == FILE_TYPE_DISK || type == FILE_TYPE_PIPE;
}

// Node would take the hidden console for a terminal that someone reads.
static HANDLE streamFor(DWORD stream) {
  HANDLE handle = isRedirected(stream)
    ? GetStdHandle(stream)
    : CreateFileW(L"NUL", GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE, NULL, OPEN_EXISTING, 0, NULL);
  SetHandleInformation(handle, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  return handle;
}

void start(void) {
  WCHAR *name = folder + GetModuleFileNameW(NULL, folder, MAX_TEXT);
  while (name > folder && *name != L'\\') name--;
  *name++ = 0;
  append(append(node, folder), L"\\resources\\runtime\\node.exe");
  WCHAR *end = append(append(append(command, L"\""), node), L"\" --enable-source-maps \"");
  append(append(append(end, folder), L"\\resources\\runtime\\start.cjs\""), arguments());

  // Ending this process ends Node, but not the programs that Node has started.
  static JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits;
  limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_SILENT_BREAKAWAY_OK;
  HANDLE job = CreateJobObjectW(NULL, NULL);
  SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);

  startup.cb = sizeof startup;
  startup.dwFlags = STARTF_USESTDHANDLES;
  startup.hStdInput = streamFor(STD_INPUT_HANDLE);
  startup.hStdOutput = streamFor(STD_OUTPUT_HANDLE);
  startup.hStdError = streamFor(STD_ERROR_HANDLE);
  if (!CreateProcessW(node, command, NULL, NULL, TRUE, CREATE_NO_WINDOW, NULL, NULL, &startup, &child)) {
    append(append(append(command, L"The program cannot start, because this file is missing or does not run:\n\n"), node),
           L"\n\nUnpack the whole folder, and start the program from there.");
    MessageBoxW(NULL, command, name, MB_ICONERROR);
    ExitProcess(1);
  }
  AssignProcessToJobObject(job, child.hProcess);
  AllowSetForegroundWindow(child.dwProcessId);
  // Windows shows the busy pointer until a program has asked for a message.
  MSG message;
  PostMessageW(NULL, WM_NULL, 0, 0);
  GetMessageW(&message, NULL, 0, 0);

  DWORD code = 1;
  WaitForSingleObject(child.hProcess, INFINITE);
  GetExitCodeProcess(child.hProcess, &code);
  // Node has had no chance to tell of these: an exception of the system, or an abort for want of memory.
  if ((code >> 28 == 0xC || code == 134) && !isRedirected(STD_ERROR_HANDLE)) {
    wsprintfW(command, L"The program has crashed, with the code 0x%X.", code);
    MessageBoxW(NULL, command, name, MB_ICONERROR);
  }
  ExitProcess(code);
}
