@echo off
rem Runs topofm from a checkout. Builds on first use, and again when the source has changed.
setlocal DisableDelayedExpansion
set "ROOT=%~dp0"
call "%ROOT%src\dist\bin\find-java.cmd"
if errorlevel 1 exit /b 1

rem The build names only paths inside the checkout, so no odd character reaches Maven's own script.
pushd "%ROOT%"
call src\build\build.cmd
set "STATUS=%ERRORLEVEL%"
popd
if not "%STATUS%"=="0" exit /b 1

set "LIBRARIES=%ROOT%%BUILD%\classes;%ROOT%%BUILD%\lib\*"
if defined TOPOFM_CLASSPATH set "LIBRARIES=%LIBRARIES%;%TOPOFM_CLASSPATH%"
rem The console takes UTF-8 while topofm runs, so that every name prints.
if defined CODE_PAGE chcp 65001 >nul <nul
"%JAVA%" "@%ROOT%src\dist\bin\java.options" %TOPOFM_JAVA_OPTS% -cp "%LIBRARIES%" org.topofm.cli.Main %*
set "STATUS=%ERRORLEVEL%"
if defined CODE_PAGE chcp %CODE_PAGE% >nul <nul
exit /b %STATUS%
