@echo off
rem Sets JAVA and CODE_PAGE for the launcher of the archive and that of a checkout, or says what is wrong.
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME:"=%\bin\java"
set "JAVA_VERSION="
for /f "tokens=2,3" %%a in ('call "%JAVA%" -version 2^>^&1') do if "%%~a"=="version" set "JAVA_VERSION=%%~b"
if not defined JAVA_VERSION goto missing
for /f "delims=.-+" %%v in ("%JAVA_VERSION%") do set "JAVA_MAJOR=%%v"
if %JAVA_MAJOR% LSS 17 goto old

rem CUDA then numbers the GPUs as nvidia-smi does.
if not defined CUDA_DEVICE_ORDER set "CUDA_DEVICE_ORDER=PCI_BUS_ID"
rem cuDNN would otherwise round ND4J's float32 to ten bits.
if not defined NVIDIA_TF32_OVERRIDE set "NVIDIA_TF32_OVERRIDE=0"
set "CODE_PAGE="
for /f "tokens=2 delims=:." %%c in ('chcp 2^>nul ^<nul') do set "CODE_PAGE=%%c"
exit /b 0

:missing
echo error: Java was not found, or does not start: "%JAVA%". Fix: install Java 17 or newer, and set JAVA_HOME to its folder.>&2
exit /b 1

:old
echo error: topofm needs Java 17 or newer, and "%JAVA%" is %JAVA_VERSION%. Fix: install a newer one, and set JAVA_HOME to its folder.>&2
exit /b 1
