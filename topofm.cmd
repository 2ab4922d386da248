@echo off
rem Runs topofm from a checkout. Builds on first use, and again when the source has changed.
setlocal DisableDelayedExpansion
set "ROOT=%~dp0"
call "%ROOT%src\dist\bin\find-java.cmd"
if errorlevel 1 exit /b 1

set "SUM="
set "TOPOFM_BUILD=default"
set "TOPOFM_PROFILES="
set "TOPOFM_MEGABYTES=300"
call :build
if errorlevel 1 exit /b 1

rem Java decides whether the command needs another build, and answers with variables to set.
set "ANSWER=%TEMP%\topofm-%RANDOM%-%TIME:~-2%.txt"
call "%JAVA%" "@%ROOT%src\dist\bin\java.options" %TOPOFM_JAVA_OPTS% -cp "%LIBRARIES%" org.topofm.cli.BuildQuery %* >"%ANSWER%" <nul
for /f "usebackq delims=" %%v in ("%ANSWER%") do set "%%v" >nul 2>&1
del "%ANSWER%"
call :build
if errorlevel 1 exit /b 1

rem The console takes UTF-8 while topofm runs, so that every name prints.
if defined CODE_PAGE chcp 65001 >nul <nul
"%JAVA%" "@%ROOT%src\dist\bin\java.options" %TOPOFM_JAVA_OPTS% -cp "%LIBRARIES%" org.topofm.cli.Main %*
set "STATUS=%ERRORLEVEL%"
if defined CODE_PAGE chcp %CODE_PAGE% >nul <nul
exit /b %STATUS%

rem Sets LIBRARIES to the class path of the build TOPOFM_BUILD.
rem The build names only paths inside the checkout, so no odd character reaches Maven's own script.
:build
pushd "%ROOT%"
call src\build\build.cmd
set "STATUS=%ERRORLEVEL%"
popd
set "LIBRARIES=%ROOT%%BUILD%\classes;%ROOT%%BUILD%\lib\*"
if defined TOPOFM_CLASSPATH set "LIBRARIES=%LIBRARIES%;%TOPOFM_CLASSPATH%"
exit /b %STATUS%
