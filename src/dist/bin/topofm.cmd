@echo off
rem Runs topofm from the unpacked archive. It needs Java 17 or newer, and nothing else.
setlocal DisableDelayedExpansion
set "BIN=%~dp0"
call "%BIN%find-java.cmd"
if errorlevel 1 exit /b 1

set "LIBRARIES=%BIN%..\lib\*"
if defined TOPOFM_CLASSPATH set "LIBRARIES=%LIBRARIES%;%TOPOFM_CLASSPATH%"
rem The console takes UTF-8 while topofm runs, so that every name prints.
if defined CODE_PAGE chcp 65001 >nul <nul
"%JAVA%" "@%BIN%java.options" %TOPOFM_JAVA_OPTS% -cp "%LIBRARIES%" org.topofm.cli.Main %*
set "STATUS=%ERRORLEVEL%"
if defined CODE_PAGE chcp %CODE_PAGE% >nul <nul
exit /b %STATUS%
