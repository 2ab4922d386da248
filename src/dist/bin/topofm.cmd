@echo off
rem Runs topofm from the unpacked archive. It needs Java 17 or newer, and nothing else.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "LIBRARIES=%~dp0..\lib\*"
if defined TOPOFM_CLASSPATH set "LIBRARIES=%LIBRARIES%;%TOPOFM_CLASSPATH%"
"%JAVA%" "@%~dp0java.options" %TOPOFM_JAVA_OPTS% -cp "%LIBRARIES%" org.topofm.cli.Main %*
exit /b %ERRORLEVEL%
