@echo off
rem Part of topofm.cmd, run in the checkout. Sets BUILD to the folder of the finished build TOPOFM_BUILD.
rem Each state of the source builds into a folder of its own, so a rebuild never disturbs a running job.
if not defined SUM for /f %%s in ('call "%JAVA%" "-XX:TieredStopAtLevel=1" src\build\SourceSum.java 2^>nul') do set "SUM=%%s"
if not defined SUM goto no_jdk
set "BUILD=target\launcher\windows-%SUM%\%TOPOFM_BUILD%"
if exist "%BUILD%\lib" exit /b 0

call mvn -v >nul 2>&1
if errorlevel 1 goto no_maven
echo Building topofm's %TOPOFM_BUILD% build; the first time, this downloads up to %TOPOFM_MEGABYTES% MB.>&2
set "PROFILES="
if defined TOPOFM_PROFILES set PROFILES="-P%TOPOFM_PROFILES%"
set "DRAFT=target\launcher\draft-%RANDOM%%RANDOM%"
mkdir "%DRAFT%"
rem A class path of every jar would pass the longest line that cmd takes, so they are copied to one folder.
call mvn -B -q "-Dstyle.color=never" "-Dtopofm.launcher" %PROFILES% "-Dtopofm.target=%DRAFT%" compile dependency:copy-dependencies "-DincludeScope=runtime" "-DoutputDirectory=%DRAFT%\lib" >"%DRAFT%\log" 2>&1
if errorlevel 1 goto failed

rem Windows does not rename a folder whose jars are open, so the build of a running job stays.
for /d %%b in (target\launcher\windows-*) do if not "%%~nxb"=="windows-%SUM%" ren "%%b" "old-%%~nxb" >nul 2>&1
for /d %%b in (target\launcher\old-*) do rmdir /s /q "%%b"
rem Another process may have finished the same build meanwhile.
mkdir "target\launcher\windows-%SUM%" >nul 2>&1
if not exist "%BUILD%" move "%DRAFT%" "%BUILD%" >nul 2>&1
if not exist "%BUILD%" set "BUILD=%DRAFT%"
if not "%BUILD%"=="%DRAFT%" if exist "%DRAFT%" rmdir /s /q "%DRAFT%"
exit /b 0

:no_jdk
echo error: "%JAVA%" has no compiler. Fix: install JDK 17 or newer, and set JAVA_HOME to its folder.>&2
exit /b 1

:no_maven
echo error: Maven is not on the PATH, or does not start. Fix: install Maven 3.8 or newer, and set JAVA_HOME.>&2
exit /b 1

:failed
type "%DRAFT%\log" >&2
rmdir /s /q "%DRAFT%"
echo error: the build failed; its output is above.>&2
exit /b 1
